import type { SliceResults } from '../../engine/events/slice-results';
import type { Directive, RecordBatch } from '../../trace/records';

/** Consecutive records of one batch. */
export interface Slice {
  batch: RecordBatch;
  from: number;
  to: number;
  results: SliceResults;
  /** Whether it goes uncounted: in the warm-up, or while counting is off. */
  isWarmup: boolean;
  /** If so, `results.ticks` are zero. */
  isTimedLater: boolean;
}

/** A slice once its time is known. */
export interface SliceTime {
  /** Of each record, from the slice's first. Only a slice that `isTimedLater` has them. */
  ticks: Float64Array | null;
  /** Its cycles by the report's parts, and the run's own cycles up to its end. */
  parts: number[];
  elapsed: number;
}

/** The slice's batch and results may have been used again by the time that this is called. */
export type WhenTimed = (time: SliceTime) => void;

/** Follows a run from outside the engine, and changes none of its figures. */
export interface RecordObserver {
  /** `recordsInAll` is given where it is known in advance. */
  beforeBatch?(batch: RecordBatch, recordsInAll?: number): void;
  /** The warm-up, if any, is over. */
  onCountingStarts?(): void;
  onDirective?(directive: Directive): void;
  /** May shorten the slice that is about to be simulated, by returning an earlier end. */
  beforeSlice?(slice: Slice): number;
  /** An observer that needs the slice's time returns a function, to be called when that is known. */
  afterSlice?(slice: Slice): WhenTimed | undefined;
}
