import type { BatchResults } from '../engine/observer';
import type { Directive, RecordBatch } from '../trace/records';

/** Consecutive records of one batch. */
export interface Slice {
  batch: RecordBatch;
  from: number;
  to: number;
  results: BatchResults;
  isWarmup: boolean;
}

/** Follows a run from outside the engine. */
export interface RecordObserver {
  /** The warm-up, if any, is over. */
  onCountingStarts?(): void;
  onDirective?(directive: Directive): void;
  /** May shorten the slice that is about to be simulated, by returning an earlier end. */
  beforeSlice?(slice: Slice): number;
  afterSlice?(slice: Slice): void;
}
