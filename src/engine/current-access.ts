import { distanceBetween } from '../base/address';

export const NO_CACHE = -1;

/** The record being served, for the parts of the engine that need more than the request in hand. */
export class CurrentAccess {
  core = 0;
  high = 0;
  low = 0;
  size = 0;
  /** The index of the cache that it went to, or none during a page walk, a flush or an invalidate. */
  firstCache = NO_CACHE;
  /** How many prefetches are under way, one inside another. */
  prefetchDepth = 0;
  isWalking = false;
  /** Whether it is a read that triggers no prefetch. */
  isQuiet = false;
  /** Its instruction's address, or zero. Kept only where a prefetcher wants it. */
  instructionHigh = 0;
  instructionLow = 0;
  /** `Note`s. */
  notes = 0;
  /** In an array, because a field would box it. */
  readonly hitChance = Float64Array.of(1);

  beginRecord(core: number, isQuiet: boolean): void {
    this.core = core;
    this.isQuiet = isQuiet;
    this.firstCache = NO_CACHE;
    this.notes = 0;
    this.hitChance[0] = 1;
  }

  set(core: number, high: number, low: number, size: number): void {
    this.core = core;
    this.high = high;
    this.low = low;
    this.size = size;
  }

  /** How far the record starts after an address. */
  offsetFrom(high: number, low: number): number {
    return distanceBetween(high, low, this.high, this.low);
  }
}
