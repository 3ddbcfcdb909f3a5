import type { CacheView } from '../cache/cache-view';

/** An exclusive cache, as the caches above it see it. */
export interface VictimTaker {
  /** Returns whether the line's data had to come down. */
  takeVictim(from: CacheView, high: number, low: number, isDirty: boolean): boolean;
  /** Passes on the write-back of a line that a cache above keeps. */
  writePast(from: CacheView, high: number, low: number): void;
  /** A cache above has got the line without asking here. Returns whether the copy here was dirty. */
  giveWay(high: number, low: number): boolean;
}

/** The inclusive and exclusive caches at any level below one cache. */
export class CachesBelow {
  constructor(
    private readonly inclusive: { holdsAll(high: number, low: number, size: number): boolean }[],
    private readonly exclusive: VictimTaker[],
  ) {}

  /** An inclusive cache below must have some bytes before the cache above may. */
  allInclude(high: number, low: number, size: number): boolean {
    for (const cache of this.inclusive) if (!cache.holdsAll(high, low, size)) return false;
    return true;
  }

  /** Takes a line that has arrived above out of the exclusive caches. Returns whether any copy was dirty. */
  giveWay(high: number, low: number): boolean {
    let wasDirty = false;
    for (const cache of this.exclusive) if (cache.giveWay(high, low)) wasDirty = true;
    return wasDirty;
  }
}
