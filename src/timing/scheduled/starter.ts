import { TimedEvent } from './event-queue';

/** Past this many prefetches under way, a core waits. Otherwise useless ones could queue without end. */
const MOST_PREFETCHES = 256;

/** What decides when a core's records start: a lane or a pipeline. Times are in ticks. */
export abstract class Starter extends TimedEvent {
  prefetches = 0;

  /** When all of its records are done. */
  abstract get idleAt(): number;

  protected get hasTooManyPrefetches(): boolean {
    return this.prefetches > MOST_PREFETCHES;
  }

  /** Something that it may have waited for has happened. */
  abstract wake(): void;

  /** `end` may be in the future. */
  abstract noteEnd(record: number, end: number, isFetch: boolean): void;
}
