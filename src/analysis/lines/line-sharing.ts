import { highAfter } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import type { Simulator } from '../../engine/simulator';
import { Operation } from '../../trace/records';
import type { RecordObserver, Slice } from '../records/record-observer';

/** A line is shown as at most this many cells, so that each core's use fits in two words. */
const MAX_CELLS = 64;

const enum UseField {
  Reads = 2,
  Writes,
  ReadCells,
  WrittenCells = ReadCells + 2,
  Width = WrittenCells + 2,
}

const enum ContentionField {
  Handovers = 2,
  FirstLine,
  LastLine,
  Width,
}

export interface CoreUse {
  core: number;
  reads: number;
  writes: number;
  /** For each cell of the line: 1 if the core read it, plus 2 if it wrote it. */
  cells: number[];
}

export interface ContendedLine {
  high: number;
  low: number;
  /** Records that took the line, or the right to write it, from another core. */
  handovers: number;
  /** The trace line of the first of them. */
  firstLine: number;
}

/** Which bytes of each line each core uses, and how often the line changes hands. */
export class LineSharing implements RecordObserver {
  readonly bytesPerCell: number;
  private readonly uses: AddressTable[];
  private readonly contention: AddressTable;

  constructor(
    private readonly simulator: Simulator,
    readonly lineSize: number,
  ) {
    const cores = simulator.machine.coreIds.length;
    const lineBits = Math.log2(lineSize);
    this.bytesPerCell = Math.max(1, this.lineSize / MAX_CELLS);
    this.uses = Array.from({ length: cores }, () => new AddressTable(UseField.Width, lineBits));
    this.contention = new AddressTable(ContentionField.Width, lineBits);
  }

  onCountingStarts(): void {
    const { record } = this.simulator;
    this.simulator.observeContention((high, low) => {
      const row = this.contention.findOrAdd(high, low);
      const { rows } = this.contention;
      if (rows[row + ContentionField.LastLine] === record.traceLine) return;
      rows[row + ContentionField.LastLine] = record.traceLine;
      if (rows[row + ContentionField.Handovers]++ === 0) rows[row + ContentionField.FirstLine] = record.traceLine;
    });
  }

  afterSlice({ batch, from, to, isWarmup }: Slice): undefined {
    if (isWarmup) return;
    const { operations, cores, highs, lows, sizes } = batch;
    for (let index = from; index < to; index++) {
      const operation = operations[index];
      if (operation === Operation.Fetch || operation >= Operation.Flush) continue;
      for (let done = 0, piece; done < sizes[index]; done += piece) {
        const low = (lows[index] + done) | 0;
        const offset = low & (this.lineSize - 1);
        const table = this.uses[cores[index]];
        const row = table.findOrAdd(highAfter(highs[index], lows[index], done), low - offset);
        piece = Math.min(sizes[index] - done, this.lineSize - offset);
        if (operation !== Operation.Write) this.mark(table.rows, row, false, offset, piece);
        if (operation === Operation.Write || operation === Operation.Modify)
          this.mark(table.rows, row, true, offset, piece);
      }
    }
  }

  /** Most often handed over first. */
  contendedLines(): ContendedLine[] {
    const { contention } = this;
    return Array.from(contention.allRows(), (row) => ({
      high: contention.highOf(row),
      low: contention.lowOf(row),
      handovers: contention.rows[row + ContentionField.Handovers],
      firstLine: contention.rows[row + ContentionField.FirstLine],
    })).sort((a, b) => b.handovers - a.handovers);
  }

  isUsedBy(core: number, high: number, low: number): boolean {
    return this.uses[core].find(high, low) !== 0;
  }

  usesOf(high: number, low: number): CoreUse[] {
    return this.uses.flatMap((table, core) => {
      const row = table.find(high, low);
      if (row === 0) return [];
      const bit = (field: number, cell: number) => (table.rows[row + field + (cell >> 5)] >>> cell) & 1;
      const cells = Array.from(
        { length: this.lineSize / this.bytesPerCell },
        (_, cell) => bit(UseField.ReadCells, cell) + 2 * bit(UseField.WrittenCells, cell),
      );
      return [{ core, reads: table.rows[row + UseField.Reads], writes: table.rows[row + UseField.Writes], cells }];
    });
  }

  private mark(rows: Int32Array, row: number, isWrite: boolean, offset: number, size: number): void {
    const cells = row + (isWrite ? UseField.WrittenCells : UseField.ReadCells);
    const last = ((offset + size - 1) / this.bytesPerCell) | 0;
    rows[row + (isWrite ? UseField.Writes : UseField.Reads)]++;
    for (let cell = (offset / this.bytesPerCell) | 0; cell <= last; cell++) rows[cells + (cell >> 5)] |= 1 << cell;
  }
}
