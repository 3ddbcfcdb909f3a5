/** What the functional pass tells a timing model. Nothing that a clock does changes a count. */
export interface Clock {
  cacheAccess(cache: number): void;
  /** A transfer or an upgrade. */
  coherence(): void;
  memoryRead(): void;
  memoryWrite(): void;
  /** The events until `endPrefetch` are off the record's path. Prefetches may nest. */
  beginPrefetch(): void;
  endPrefetch(): void;
  /** The events until `endWalk` belong to a page walk. */
  beginWalk(): void;
  endWalk(): void;
  /** Ends the record that caused the events since the last one ended, and returns its cost in cycles. */
  endRecord(core: number): number;
  /** Stands for `count` records that each made one access, a hit in `cache`. */
  plainHits(core: number, cache: number, count: number): void;
  plainHitCost(cache: number): number;
  instructions(core: number, count: number): void;
  /** Events from now on are free. */
  stop(): void;
  reset(): void;
}
