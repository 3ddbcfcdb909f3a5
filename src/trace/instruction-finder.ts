import { Operation, type RecordBatch } from './records';

/** A record belongs to its `@` address or else to its core's last fetch. Records must be asked about in order. */
export class InstructionFinder {
  /** Set by `find`. Both are zero if the record has no instruction. */
  high = 0;
  low = 0;
  /** The two halves of each core's last fetch before record `scannedTo`. */
  private readonly lastFetches: Int32Array;
  private scannedTo = 0;

  constructor(cores: number) {
    this.lastFetches = new Int32Array(2 * cores);
  }

  startAt(index: number): void {
    this.scannedTo = index;
  }

  find(batch: RecordBatch, index: number): boolean {
    const { lastFetches } = this;
    this.passTo(batch, index + 1);
    const isGiven = (batch.instructionHighs[index] | batch.instructionLows[index]) !== 0;
    this.high = isGiven ? batch.instructionHighs[index] : lastFetches[2 * batch.cores[index]];
    this.low = isGiven ? batch.instructionLows[index] : lastFetches[2 * batch.cores[index] + 1];
    return (this.high | this.low) !== 0;
  }

  passTo(batch: RecordBatch, end: number): void {
    const { lastFetches } = this;
    const hasOneCore = lastFetches.length === 2;
    let start = this.scannedTo;
    if (hasOneCore) {
      start = end - 1;
      while (start > this.scannedTo && batch.operations[start] !== Operation.Fetch) start--;
    }
    for (let index = start; index < end; index++) {
      if (batch.operations[index] !== Operation.Fetch) continue;
      lastFetches[2 * batch.cores[index]] = batch.highs[index];
      lastFetches[2 * batch.cores[index] + 1] = batch.lows[index];
    }
    this.scannedTo = end;
  }
}
