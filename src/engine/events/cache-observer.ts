import type { Outcome } from '../result';

/** Why a line left a cache other than by its own eviction. */
export type Loss = 'coherence' | 'inclusion' | 'moved-up' | 'superseded' | 'invalidated' | 'read-only';

/** Watches one cache, and changes nothing in it. A `line` is a row of the cache's `lines` table. */
export interface CacheObserver {
  /**
   * Hits on one line may be told together and late, but before the cache's next miss and within their slice. `first` and
   * `last` are their records' indexes in the batch. A use of a line that is no access of its own has a `count` of zero.
   */
  onHits?(set: number, line: number, count: number, first: number, last: number): void;
  onMiss?(set: number, line: number, missClass: Outcome): void;
  onEviction?(set: number, line: number): void;
  /** The line has left in some other way than by this cache's eviction. */
  onLoss?(line: number, loss: Loss): void;
  /** A prefetch has brought the line in. */
  onPrefetch?(line: number): void;
}
