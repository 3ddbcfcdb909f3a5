import { Interest, type Loss } from '../codes/events';
import type { Outcome } from '../result';

/**
 * Watches one cache, and changes nothing in it. It hears of events in order and in bulk, by the end of their slice, and
 * `CurrentRecord` is then each event's own. A `line` is a row of the cache's `lines`.
 */
export interface CacheObserver {
  /** Hits on one line may be told together. `first` is the index in the batch of the first one's record. */
  onHits?(set: number, line: number, count: number, first: number): void;
  /** Where lines keep a history, the halves are those of the address whose access last took this one away. */
  onMiss?(set: number, line: number, missClass: Outcome, culpritHigh: number, culpritLow: number): void;
  onEviction?(set: number, line: number): void;
  /** The line has left in some other way than by this cache's eviction. */
  onLoss?(line: number, loss: Loss): void;
  /** A prefetch has brought the line in. */
  onPrefetch?(line: number): void;
}

/** Most observers want only the misses, which are a small share of the events. */
export function interestsOf(observer: CacheObserver): number {
  const wantsOthers = ['onHits', 'onEviction', 'onLoss', 'onPrefetch'].some((method) => method in observer);
  return ('onMiss' in observer ? Interest.Misses : 0) | (wantsOthers ? Interest.Others : 0);
}
