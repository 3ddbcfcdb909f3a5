import { type Directive, RecordBatch } from './records';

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
  hasInstructions: boolean;
  directives: Directive[];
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

/** The last of `count` indexes for which `holds` does, or -1. It must hold for a prefix of them. */
function lastTrue(count: number, holds: (index: number) => boolean): number {
  let [least, most] = [-1, count - 1];
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (holds(middle)) least = middle;
    else most = middle - 1;
  }
  return least;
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
    const { count, hasInstructions, directives } = batch;
    const columns = columnsOf(batch).map((column) => pack(column, count));
    const isConsecutive = batch.lines[count - 1] - batch.lines[0] === count - 1;
    const lines = isConsecutive ? batch.lines[0] : batch.lines.slice(0, count);
    this.batches.push({ firstRecord: this.recordCount, count, columns, lines, hasInstructions, directives });
    this.recordCount += count;
    for (const column of [...columns, lines]) this.byteLength += typeof column === 'number' ? 8 : column.byteLength;
  }

  placeOf(number: number): RecordPlace | undefined {
    if (number < 0 || number >= this.recordCount) return undefined;
    const batch = lastTrue(this.batches.length, (index) => this.batches[index].firstRecord <= number);
    const { firstRecord, lines } = this.batches[batch];
    const index = number - firstRecord;
    return { batch, index, number, line: typeof lines === 'number' ? lines + index : lines[index] };
  }

  /** The last record on or before a line. */
  placeAt(line: number): RecordPlace | undefined {
    return this.placeOf(lastTrue(this.recordCount, (number) => (this.placeOf(number)?.line ?? Infinity) <= line));
  }

  unpack(index: number, into = new RecordBatch()): RecordBatch {
    const { count, columns, lines, hasInstructions, directives } = this.batches[index];
    into.clear();
    Object.assign(into, { count, hasInstructions, directives });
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
