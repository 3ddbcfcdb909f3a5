import type { CacheSpec } from '../machine';
import type { LineTable } from './line-table';
import type { SetIndex } from './set-index';
import type { TagStore } from './tag-store';

/** One instance of a cache or TLB, as a clock, a tracer or another of its parts sees it. */
export interface CacheView {
  readonly spec: CacheSpec;
  /** The position of `spec` in `cachesAndTlbs`. */
  readonly index: number;
  /** Which instance of its spec it is, from 0. */
  readonly instance: number;
  /** The first of the cores that this instance serves. */
  readonly firstCore: number;
  readonly lines: LineTable;
  readonly setIndex: SetIndex;
  readonly tags: TagStore;
}
