import type { BatchResults } from '../../engine/observer';
import type { Directive, RecordBatch } from '../../trace/records';

/** Consecutive records of one batch. */
export interface Slice {
  batch: RecordBatch;
  from: number;
  to: number;
  results: BatchResults;
  isWarmup: boolean;
  /** If so, `results.cycles` are zero. */
  isTimedLater?: boolean;
}

/** A slice once its cycles are known. Its arrays start at its first record, and are valid only during the call. */
export interface TimedSlice {
  lines: Int32Array;
  operations: Uint8Array;
  cores: Uint8Array;
  results: Int32Array;
  notes: Uint8Array;
  hitChances: Float32Array;
  cycles: Float64Array;
  isWarmup: boolean;
  /** Its cycles by the report's parts, and the run's own cycles up to its end. */
  parts: number[];
  elapsed: number;
}

export type WhenTimed = (slice: TimedSlice) => void;

/** Follows a run from outside the engine. */
export interface RecordObserver {
  /** The warm-up, if any, is over. */
  onCountingStarts?(): void;
  onDirective?(directive: Directive): void;
  /** May shorten the slice that is about to be simulated, by returning an earlier end. */
  beforeSlice?(slice: Slice): number;
  /** `results.cycles` may not be known yet. An observer that needs them returns a function, to be called when they are. */
  afterSlice?(slice: Slice): WhenTimed | undefined;
}
