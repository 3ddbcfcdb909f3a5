import { highAfter } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { bitCount } from '../../base/arithmetic';
import { Operation, type RecordBatch } from '../../trace/records';

const MOST_CELLS = 64;
const USE_BINS = 8;

const enum Field {
  IsLoaded = 2,
  Cells,
  Width = Cells + 2,
}

export interface LineUseCounts {
  line: number;
  loads: number;
  bytesUsed: number;
  /** Loads by the eighths of their line that were used, rounded up, from 1. */
  byEighths: number[];
}

/** How many bytes of a line are used between its load and its departure. */
export class LineUse {
  readonly counts: LineUseCounts;
  private readonly table: AddressTable;
  private readonly cellBits: number;

  constructor(
    private readonly line: number,
    private readonly takes: (operation: Operation, core: number) => boolean,
    /** Without a cache to load lines, the first use does, and they stay. */
    private readonly loadsOnUse = false,
  ) {
    this.counts = { line, loads: 0, bytesUsed: 0, byEighths: new Array<number>(USE_BINS).fill(0) };
    this.table = new AddressTable(Field.Width, Math.log2(line));
    this.cellBits = Math.log2(Math.max(1, line / MOST_CELLS));
  }

  load(high: number, low: number): void {
    const row = this.table.findOrAdd(high, low);
    if (this.table.rows[row + Field.IsLoaded] === 1) return;
    this.table.rows[row + Field.Cells] = this.table.rows[row + Field.Cells + 1] = 0;
    this.table.rows[row + Field.IsLoaded] = 1;
  }

  depart(high: number, low: number): void {
    this.tally(this.table.find(high, low));
  }

  use({ operations, cores, highs, lows, sizes }: RecordBatch, from: number, to: number): void {
    const { line, table, cellBits } = this;
    for (let index = from; index < to; index++) {
      if (operations[index] >= Operation.Flush || !this.takes(operations[index], cores[index])) continue;
      for (let done = 0, piece; done < sizes[index]; done += piece) {
        const low = (lows[index] + done) | 0;
        const offset = low & (line - 1);
        const row = table.findOrAdd(highAfter(highs[index], lows[index], done), low - offset);
        piece = Math.min(sizes[index] - done, line - offset);
        if (this.loadsOnUse) table.rows[row + Field.IsLoaded] = 1;
        for (let cell = offset >> cellBits; cell <= (offset + piece - 1) >> cellBits; cell++)
          table.rows[row + Field.Cells + (cell >> 5)] |= 1 << cell;
      }
    }
  }

  finish(): LineUseCounts {
    for (const row of this.table.allRows()) this.tally(row);
    return this.counts;
  }

  private tally(row: number): void {
    const { rows } = this.table;
    if (rows[row + Field.IsLoaded] === 0) return;
    rows[row + Field.IsLoaded] = 0;
    const bytes = (bitCount(rows[row + Field.Cells]) + bitCount(rows[row + Field.Cells + 1])) << this.cellBits;
    this.counts.loads++;
    this.counts.bytesUsed += bytes;
    this.counts.byEighths[Math.max(0, Math.ceil((USE_BINS * bytes) / this.line) - 1)]++;
  }
}

export function sumOfUses([first, ...others]: LineUseCounts[]): LineUseCounts {
  return others.reduce(
    (total, { loads, bytesUsed, byEighths }) => ({
      line: total.line,
      loads: total.loads + loads,
      bytesUsed: total.bytesUsed + bytesUsed,
      byEighths: total.byEighths.map((count, bin) => count + byEighths[bin]),
    }),
    first,
  );
}
