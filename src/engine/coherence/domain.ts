import type { CacheView } from '../cache/cache-view';
import { NO_SLOT } from '../cache/tag-store';
import { type CacheSpec, hasSubblocks } from '../machine';

/** A cache, as its domain sees it. Each method is about a range of addresses. */
export interface SnoopedCache {
  readonly cache: CacheView;
  readonly spec: CacheSpec;
  readonly domain: Domain | null;
  readonly counters: Float64Array;
  holdsAny(high: number, low: number, size: number): boolean;
  holdsAll(high: number, low: number, size: number): boolean;
  isDirtyAt(high: number, low: number): boolean;
  forEachDirtyRun(high: number, low: number, size: number, visit: (low: number, size: number) => void): void;
  /** Makes the next write go through the protocol. */
  forbidSilentWrites(high: number, low: number, size: number): void;
  markDirty(high: number, low: number): void;
  markClean(high: number, low: number, size: number): void;
  /** Counts the dirty lines as written back, and returns whether there were any. */
  cleanForSnoop(high: number, low: number, size: number): boolean;
  /** Sends the dirty bytes of `source` out of the domain that this cache is the last of. */
  sendSnooped(high: number, low: number, size: number, source: SnoopedCache): void;
  loseToWriter(high: number, low: number, size: number, time: number): void;
}

/** The caches that belong to exactly one group of cores: a core's private caches, or a cluster's shared ones. */
export class Domain {
  /** From the top down. */
  readonly caches: SnoopedCache[] = [];
  private hasSubblocks = false;

  constructor(
    readonly index: number,
    readonly firstCore: number,
    readonly cores: number,
    /** The narrowest domains follow the protocol. A wider one just holds a line or does not. */
    readonly followsProtocol: boolean,
    private readonly lineSize: number,
  ) {}

  /** Caches are built from the bottom up, so each joins at the front. */
  join(cache: SnoopedCache): void {
    this.caches.unshift(cache);
    this.hasSubblocks ||= hasSubblocks(cache.spec);
  }

  covers(core: number): boolean {
    return core >= this.firstCore && core < this.firstCore + this.cores;
  }

  holds(high: number, low: number): boolean {
    for (const cache of this.caches) if (cache.holdsAny(high, low, this.lineSize)) return true;
    return false;
  }

  /** Whether another of its caches that shares a line table with `leaving` has a line of that table. */
  holdsBesides(leaving: CacheView, line: number): boolean {
    for (const { cache } of this.caches)
      if (cache !== leaving && cache.lines === leaving.lines && cache.tags.slotOf(line) !== NO_SLOT) return true;
    return false;
  }

  /** Whether one of its caches has all of a range. */
  holdsAll(high: number, low: number, size: number): boolean {
    return this.caches.some((cache) => cache.holdsAll(high, low, size));
  }

  forbidSilentWrites(high: number, low: number): void {
    for (const cache of this.caches) cache.forbidSilentWrites(high, low, this.lineSize);
  }

  /** Sends the line to the level below the domain if any copy is dirty. The copies stay, clean. */
  writeBack(high: number, low: number): void {
    const runs = this.hasSubblocks ? this.dirtyRuns(high, low) : null;
    let source: SnoopedCache | undefined;
    let last = this.caches[0];
    for (const cache of this.caches) {
      if (cache.spec.holds !== 'instructions') last = cache;
      if (cache.cleanForSnoop(high, low, this.lineSize)) source ??= cache;
    }
    if (!source) return;
    if (runs === null) last.sendSnooped(high, low, this.lineSize, source);
    else for (const { from, to } of runs) last.sendSnooped(high, low + from, to - from, source);
  }

  /** The stretches of a line that are dirty in any cache, as offsets. */
  private dirtyRuns(high: number, low: number): { from: number; to: number }[] {
    const all: { from: number; to: number }[] = [];
    for (const cache of this.caches)
      cache.forEachDirtyRun(high, low, this.lineSize, (start, size) =>
        all.push({ from: start - low, to: start - low + size }),
      );
    const merged: typeof all = [];
    for (const run of all.sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last && run.from <= last.to) last.to = Math.max(last.to, run.to);
      else merged.push(run);
    }
    return merged;
  }

  /** For when another core has taken over the duty to write the line back. */
  disown(high: number, low: number): void {
    for (const cache of this.caches) cache.markClean(high, low, this.lineSize);
  }

  /** Marks the line dirty, if it is clean and only below the first cache. Returns the cache that has it so. */
  keepDirty(high: number, low: number): SnoopedCache | null {
    const caches = this.caches.filter(({ spec }) => spec.holds !== 'instructions');
    const holder = caches.find((cache) => cache.holdsAll(high, low, this.lineSize));
    if (!holder || holder === caches[0] || holder.isDirtyAt(high, low)) return null;
    holder.markDirty(high, low);
    return holder;
  }

  /** Undoes `keepDirty`, if the write has come to rest above the keeper. */
  relieve(keeper: SnoopedCache, high: number, low: number): void {
    const above = this.caches.slice(0, this.caches.indexOf(keeper));
    if (above.some((cache) => cache.isDirtyAt(high, low))) keeper.markClean(high, low, this.lineSize);
  }

  invalidate(high: number, low: number, time: number): void {
    for (const cache of this.caches) cache.loseToWriter(high, low, this.lineSize, time);
  }
}
