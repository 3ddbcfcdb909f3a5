import type { Outcome } from './result';
import type { Loss } from './tracer';

/** Watches one cache. A `line` is a row of the cache's `lines` table. */
export interface CacheObserver {
  /** `count` is given for hits that follow one on the same line in the same slice. The current record is their last. */
  onHit?(set: number, line: number, count?: number): void;
  onMiss?(set: number, line: number, missClass: Outcome): void;
  onEviction?(set: number, line: number): void;
  /** The line has left in some other way than by this cache's eviction. */
  onLoss?(line: number, loss: Loss): void;
  /** A prefetch has brought the line in. */
  onPrefetch?(line: number): void;
}

/** What became of each record of a batch. */
export class BatchResults {
  /** The record being simulated, for observers. */
  current = 0;
  readonly results: Int32Array;
  readonly cycles: Float64Array;
  /** Kept only for a machine that `takesNotes`: each record's `Note`s, and its chance of a hit. */
  readonly notes: Uint8Array;
  readonly hitChances: Float32Array;

  /** Of a sparse simulation: the records that did not take the short cut, for which alone it has results. */
  readonly served: Int32Array;
  servedCount = 0;

  constructor(capacity: number) {
    this.served = new Int32Array(capacity);
    this.results = new Int32Array(capacity);
    this.cycles = new Float64Array(capacity);
    this.notes = new Uint8Array(capacity);
    this.hitChances = new Float32Array(capacity).fill(1);
  }
}
