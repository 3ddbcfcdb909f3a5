import type { RecordBatch } from '../../trace/records';
import type { CacheView } from '../cache/cache-view';
import type { RequestKind } from '../level';

/** What the functional pass tells a timing model. Nothing that a clock does changes a count. */
export interface Clock {
  /** Whether a record's cost may depend on later records, and so is not known when the record ends. */
  readonly timesLater: boolean;
  /** Records `from` up to `to` follow. Any that is not ended with `endRecord` hit in its first cache, and did no more. */
  beginSlice(batch: RecordBatch, from: number, to: number): void;
  endSlice(): void;
  /** `line` is a row of the cache's table. */
  lookUp(cache: CacheView, line: number, isMiss: boolean): void;
  /** A cache asks the level below. What that causes comes before `endRequest`. */
  beginRequest(cache: CacheView, kind: RequestKind, high: number, low: number, size: number): void;
  endRequest(): void;
  /** A transfer or an upgrade. */
  coherence(): void;
  memory(kind: RequestKind, high: number, low: number, size: number): void;
  /** The events until `endPrefetch` are off the record's path. Prefetches may nest. */
  beginPrefetch(cache: CacheView): void;
  endPrefetch(): void;
  /** The events until `endWalk` belong to a page walk. */
  beginWalk(): void;
  endWalk(): void;
  /** Ends the record that caused the events since the last one ended. Returns its ticks, or zero if it is timed later. */
  endRecord(core: number, index: number): number;
  /** Stands for `count` accesses of records that only hit in `cache`. */
  plainHits(core: number, cache: number, count: number): void;
  /** In ticks. */
  plainHitCost(cache: number): number;
  instructions(core: number, count: number): void;
  /** The trace has ended, and events from now on are free. */
  stop(): void;
  reset(): void;
}
