import type { Problem } from '../../../base/problem';
import type { SlotJob, SlotRun } from '../../../run/program/slot-simulation';

/** The integers through which the two threads of a profile wait for each other. They count batches, and wrap round. */
export const enum RingCounter {
  Sent = 0,
  /** On a cache line of its own. */
  Simulated = 32,
  Count = 64,
}

export interface EngineJob extends SlotJob {
  slots: SharedArrayBuffer[];
  counters: Int32Array;
}

/** In place of a slot's count of records: the run has ended, and a message has each core's fetches. */
export const END_OF_RUN = -1;

export type EngineMessage =
  { type: 'loaded' } | { type: 'done'; run: SlotRun } | { type: 'failed'; problems: Problem[] };
