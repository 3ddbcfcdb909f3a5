import type { CacheSpec } from '../machine';

/** The engine names a line by its row in a table. These give the halves of the line's address. */
export interface Lines {
  highOf(line: number): number;
  lowOf(line: number): number;
}

/** One instance of a cache or TLB, as a clock sees it. */
export interface CacheView {
  readonly spec: CacheSpec;
  /** The position of `spec` in `cachesAndTlbs`. */
  readonly index: number;
  /** Which instance of its spec it is, from 0. */
  readonly instance: number;
  readonly lines: Lines;
}
