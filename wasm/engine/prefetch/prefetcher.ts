import { Operation } from '../../../src/trace/operation';
import { highOf, lowOf } from '../base/address';
import { List } from '../base/list';

/** A demand access that has just been served. */
@unmanaged
export class Demand {
  address: u64 = 0;
  kind: Operation = Operation.Read;
  core: i32 = 0;
  isMiss: bool = false;
  /** Whether it hit only what a prefetch had brought and nothing had used yet. */
  isFirstUse: bool = false;
  /** Whether it is where its record starts, and not a later line of it, a page walk or a request from above. */
  isRecords: bool = false;
  isFromAbove: bool = false;
}

/** The cache, as its prefetcher sees it. */
export abstract class PrefetchTarget {
  /** Prefetches the sub-block that holds an address. */
  abstract intoWays(address: u64): void;
  /** Reads a line for the prefetcher's own buffers. Returns false if it may not. */
  abstract intoBuffer(address: u64): bool;
  /** A buffered line has gone without being used. */
  abstract noteUnused(address: u64, isCounted: bool): void;
  /** Tells the prefetcher of a demand access. */
  abstract follow(demand: Demand): void;
}

/** The methods after `describe` are for one that keeps lines in buffers beside the cache. Each line is named by its start. */
export abstract class Prefetcher {
  abstract afterDemand(demand: Demand, target: PrefetchTarget): void;

  /** Adds what it has learnt, most recent first, in at most `rows` rows. Its definition puts the numbers into words. */
  describe(_rows: i32, _numbers: List<f64>): void {}

  /** A line counts as held from the start of its fetch, and can be supplied only from its end. */
  holds(_address: u64): bool {
    return false;
  }

  canSupply(_address: u64): bool {
    return false;
  }

  /** Removes a line for the cache to use. Returns whether it was fetched since counting began. */
  take(_address: u64): bool {
    return false;
  }

  drop(_address: u64, _target: PrefetchTarget): void {}
  dropAll(_target: PrefetchTarget): void {}

  /** Those fetched since counting began. */
  countResident(): i32 {
    return 0;
  }

  stopCountingResidents(): void {}
}

export function describeAddress(address: u64, numbers: List<f64>): void {
  numbers.push(highOf(address));
  numbers.push(lowOf(address));
}
