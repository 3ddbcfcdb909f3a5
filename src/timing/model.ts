import type { Stateful } from '../base/snapshot';
import type { Clock } from '../engine/events/clock';
import type { Ledger } from './ledger';
import type { TimingObserver } from './observer';
import type { TimingStatistics } from './statistics';

/** What a run and its report read of any clock. */
export interface TimingResults extends Stateful {
  readonly ledger: Ledger;
  /** The tick at which counting started. */
  readonly origin: number;
  /** How many operations the current record has so far that will be timed later. */
  readonly pendingOperations: number;
  /** Sets who is told of the records that are timed later. */
  observe(observer: TimingObserver | null): void;
  /** Null where nothing ever waits. */
  statistics(): TimingStatistics | null;
}

export type TimingModel = Clock & TimingResults;
