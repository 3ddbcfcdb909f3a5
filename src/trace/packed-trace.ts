import { lastTrue } from '../base/search';
import { type BatchExtras, RecordBatch } from './records';

/** A column in the fewest bytes that hold it: zero for all records, or a narrow array. */
type PackedColumn = 0 | Uint8Array | Uint16Array | Int32Array;

export interface RecordPlace {
  batch: number;
  index: number;
  /** Among all records, from 0. */
  number: number;
  line: number;
}

interface PackedBatch {
  firstRecord: number;
  count: number;
  columns: PackedColumn[];
  /** The line of the first record, if the lines are consecutive. */
  lines: number | Int32Array;
  extras: BatchExtras;
}

function columnsOf(batch: RecordBatch): (Uint8Array | Int32Array)[] {
  const { operations, cores, highs, lows, sizes, instructionHighs, instructionLows } = batch;
  return [operations, cores, highs, lows, sizes, ...(batch.hasInstructions ? [instructionHighs, instructionLows] : [])];
}

function pack(column: Uint8Array | Int32Array, count: number): PackedColumn {
  const used = column.subarray(0, count);
  if (used instanceof Uint8Array) return bitsOf(wordsOf(column)) === 0 ? 0 : used.slice();
  const bits = bitsOf(used) >>> 0;
  if (bits === 0) return 0;
  if (bits <= 0xff) return new Uint8Array(used);
  return bits <= 0xffff ? new Uint16Array(used) : used.slice();
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array | Int32Array) =>
  new Int32Array(buffer, byteOffset, length / 4);

function bitsOf(values: Int32Array): number {
  let bits = 0;
  for (let index = 0; index < values.length; index++) bits |= values[index];
  return bits;
}

function areConsecutive(lines: Int32Array, count: number): boolean {
  let differences = 0;
  for (let index = 1; index < count; index++) differences |= lines[index] - lines[index - 1] - 1;
  return differences === 0;
}

/** Decoded records kept in memory, about seven bytes each, so that a changed config need not read the trace again. */
export class PackedTrace {
  byteLength = 0;
  private readonly batches: PackedBatch[] = [];
  recordCount = 0;
  /** False if it holds only the start of its trace. */
  isWhole = true;

  get batchCount(): number {
    return this.batches.length;
  }

  add(batch: RecordBatch): void {
    const { count, hasInstructions, directives, instructionCounts } = batch;
    const columns = columnsOf(batch).map((column) => pack(column, count));
    const lines = areConsecutive(batch.lines, count) ? batch.lines[0] : batch.lines.slice(0, count);
    const extras = { hasInstructions, directives, instructionCounts };
    this.batches.push({ firstRecord: this.recordCount, count, columns, lines, extras });
    this.recordCount += count;
    for (const column of [...columns, lines, instructionCounts ?? 0])
      this.byteLength += typeof column === 'number' ? 8 : column.byteLength;
  }

  placeOf(number: number): RecordPlace | undefined {
    if (number < 0 || number >= this.recordCount) return undefined;
    const batch = lastTrue(this.batches.length, (index) => this.batches[index].firstRecord <= number);
    const { firstRecord, lines } = this.batches[batch];
    const index = number - firstRecord;
    return { batch, index, number, line: typeof lines === 'number' ? lines + index : lines[index] };
  }

  unpack(index: number, into = new RecordBatch()): RecordBatch {
    const { count, columns, lines, extras } = this.batches[index];
    into.clear();
    Object.assign(into, extras, { count });
    columnsOf(into).forEach((target, position) => {
      const column = columns[position];
      if (typeof column === 'number') target.fill(column, 0, count);
      else target.set(column);
    });
    if (typeof lines !== 'number') into.lines.set(lines);
    else for (let record = 0; record < count; record++) into.lines[record] = lines + record;
    return into;
  }
}
