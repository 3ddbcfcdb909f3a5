import type { Stateful } from '../base/snapshot';
import type { Clock } from '../engine/events/clock';
import type { Ledger } from './ledger';
import type { TimingObserver } from './observer';
import type { TimingStatistics } from './statistics';

/** A clock, as a run and its report see it. */
export interface TimingModel extends Clock, Stateful {
  readonly ledger: Ledger;
  /** The tick at which counting started. */
  readonly origin: number;
  /** What the current record has so far: the ticks that are known at once, and the operations that will be timed later. */
  readonly pendingTicks: number;
  readonly pendingOperations: number;
  /** Sets who is told of the records that are timed later. */
  observe(observer: TimingObserver | null): void;
  /** Null where nothing ever waits. */
  statistics(): TimingStatistics | null;
}
