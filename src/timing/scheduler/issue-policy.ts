import type { Snapshot } from '../../base/snapshot';
import type { Ledger } from '../ledger';
import type { TimingObserver } from '../observer';
import { type EventQueue, TimedEvent } from './event-queue';
import type { RecordQueue } from './record-queue';

/** A core waits while more prefetches than this are in flight. Otherwise useless prefetches could queue without end. */
const MOST_PREFETCHES = 256;

/** What an issue policy may use of the scheduler. */
export interface IssueContext {
  readonly queue: EventQueue;
  readonly records: RecordQueue;
  readonly ledger: Ledger;
  readonly observer: TimingObserver | null;
  /** The tick at which counting started. */
  readonly origin: number;
  /** Starts a record now. A read that `isForwarded` gets its bytes from a store that has yet to reach the cache. */
  start(record: number, issuer: IssuePolicy, isForwarded: boolean): void;
  /** A policy that starts records out of order must first call this for each record, in order. */
  reserveLinesOf(record: number): void;
}

/** Decides when a core's records start. It is a window or a pipeline. Times are in ticks. */
export abstract class IssuePolicy extends TimedEvent {
  /** The prefetches and background fills in flight that this policy's records started. */
  prefetches = 0;

  /** The time at which all of its records are done. */
  abstract get idleAt(): number;

  protected get hasTooManyPrefetches(): boolean {
    return this.prefetches > MOST_PREFETCHES;
  }

  /** Something that the policy may have been waiting for has happened. */
  abstract wake(): void;

  /** The end of a record is now known. It may be in the future. */
  abstract noteEnd(record: number, end: number, isFetch: boolean): void;

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.fields(this, { prefetches: this.prefetches });
  }
}
