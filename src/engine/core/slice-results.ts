import { BATCH_CAPACITY, Operation, type RecordBatch } from '../../trace/records';
import type { Result } from '../result';

/** What becomes of a record that hits within one line of its first cache, and of its TLB, and does nothing else. */
export interface PlainHit {
  result: Result;
  /** Zero if the clock times records later. */
  ticks: number;
  /** What a hit costs besides, if it runs into a second line. */
  secondLineTicks: number;
}

/**
 * What became of the records of a slice. Most are plain hits, so only the others are `listed`. The columns go by a
 * record's index in its batch, and hold only the listed records until `fillInPlainHits`.
 */
export class SliceResults {
  readonly results = new Int32Array(BATCH_CAPACITY);
  readonly ticks = new Float64Array(BATCH_CAPACITY);
  /** Written only for a machine that `takesNotes`: each record's `Note`s, and its chance of a hit. */
  readonly notes = new Uint8Array(BATCH_CAPACITY);
  readonly hitChances = new Float32Array(BATCH_CAPACITY).fill(1);
  /** Indexes, in order. A plain hit may be among them. */
  readonly listed = new Int32Array(BATCH_CAPACITY);
  listedCount = 0;
  /** How many fetches are not listed. */
  plainFetches = 0;
  private isFilledIn = false;

  constructor(
    readonly plainFetch: PlainHit,
    readonly plainData: PlainHit,
    private readonly takesNotes: boolean,
  ) {}

  clear(): void {
    this.listedCount = this.plainFetches = 0;
    this.isFilledIn = false;
  }

  add(index: number, result: Result, ticks: number, notes: number, hitChance: number): void {
    this.listed[this.listedCount++] = index;
    this.results[index] = result;
    this.ticks[index] = ticks;
    if (!this.takesNotes) return;
    this.notes[index] = notes;
    this.hitChances[index] = hitChance;
  }

  /** For an observer that reads every record of the slice. */
  fillInPlainHits({ operations }: RecordBatch, from: number, to: number): void {
    if (this.isFilledIn) return;
    this.isFilledIn = true;
    for (let index = from, nth = 0; index < to; index++) {
      if (nth < this.listedCount && this.listed[nth] === index) {
        nth++;
        continue;
      }
      const { result, ticks } = operations[index] === Operation.Fetch ? this.plainFetch : this.plainData;
      this.results[index] = result;
      this.ticks[index] = ticks;
      this.notes[index] = 0;
      this.hitChances[index] = 1;
    }
  }
}
