import type { Flight } from '../pipeline/flight';

/** In place of a cache's index. */
export const STORE_BUFFER = 254;

/** Hears how each record's time was spent. Records are numbered from 0, and times are in ticks. */
export interface TimingObserver {
  /**
   * `operation` counts the record's operations from 0. `detail` is where the time went, as an index into
   * `cachesAndTlbs`, `Server.Memory` or `STORE_BUFFER`; or, for a service by DRAM, its `RowState` plus 4 times its bank.
   * A span of no length is a read that a write buffer served.
   */
  span(record: number, operation: number, part: number, from: number, to: number, detail: number): void;
  done(record: number, core: number, from: number, to: number, isFetch: boolean): void;
  /** An instruction leaves a pipeline. The object is used again. */
  retired?(instruction: Flight): void;
}
