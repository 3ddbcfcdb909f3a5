import type { Snapshot, Stateful } from '../base/snapshot';
import { BATCH_CAPACITY, Operation, RecordBatch } from './records';

/** In most traces a record's fetch is no more than this many records before it. */
const NEARBY = 8;
const EARLIER_SLICE = -1;

/** Finds the instruction of any record of a slice: its `@` address, or else its core's last fetch. */
export class InstructionFinder implements Stateful {
  /** Set by `find`. Both are zero if the record has no instruction. */
  high = 0;
  low = 0;
  private batch = new RecordBatch();
  private from = 0;
  private to = 0;
  /** The two halves of each core's last fetch before the slice. */
  private readonly earlierFetches: Int32Array;
  /** The index of each record's fetch. It is filled for a slice only if a fetch is not nearby. */
  private readonly fetchIndexes = new Int32Array(BATCH_CAPACITY);
  private hasFetchIndexes = false;
  private readonly isFound: Uint8Array;

  constructor(private readonly coreCount: number) {
    this.earlierFetches = new Int32Array(2 * coreCount);
    this.isFound = new Uint8Array(coreCount);
  }

  beginSlice(batch: RecordBatch, from: number, to: number): void {
    this.batch = batch;
    this.from = from;
    this.to = to;
    this.hasFetchIndexes = false;
  }

  /** It stops looking once it has found the last fetch of so many cores. */
  endSlice(fetchingCores = this.coreCount): void {
    const { operations, cores, highs, lows } = this.batch;
    const isFound = this.isFound.fill(0);
    for (let index = this.to - 1, left = fetchingCores; index >= this.from && left > 0; index--) {
      if (operations[index] !== Operation.Fetch || isFound[cores[index]] === 1) continue;
      isFound[cores[index]] = 1;
      left--;
      this.earlierFetches[2 * cores[index]] = highs[index];
      this.earlierFetches[2 * cores[index] + 1] = lows[index];
    }
  }

  /** Returns whether the record has an instruction. */
  find(index: number): boolean {
    const { batch, earlierFetches } = this;
    if (batch.hasInstructions) {
      this.high = batch.instructionHighs[index];
      this.low = batch.instructionLows[index];
      if ((this.high | this.low) !== 0) return true;
    }
    const fetch = this.fetchOf(index);
    this.high = fetch === EARLIER_SLICE ? earlierFetches[2 * batch.cores[index]] : batch.highs[fetch];
    this.low = fetch === EARLIER_SLICE ? earlierFetches[2 * batch.cores[index] + 1] : batch.lows[fetch];
    return (this.high | this.low) !== 0;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.earlierFetches);
  }

  private fetchOf(record: number): number {
    if (!this.hasFetchIndexes) {
      const { operations, cores } = this.batch;
      for (let index = record; index > record - NEARBY; index--) {
        if (index < this.from) return EARLIER_SLICE;
        if (operations[index] === Operation.Fetch && cores[index] === cores[record]) return index;
      }
      this.fillFetchIndexes();
    }
    return this.fetchIndexes[record];
  }

  private fillFetchIndexes(): void {
    const { operations, cores } = this.batch;
    const lastFetches = new Int32Array(this.coreCount).fill(EARLIER_SLICE);
    for (let index = this.from; index < this.to; index++) {
      if (operations[index] === Operation.Fetch) lastFetches[cores[index]] = index;
      this.fetchIndexes[index] = lastFetches[cores[index]];
    }
    this.hasFetchIndexes = true;
  }
}
