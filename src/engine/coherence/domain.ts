import { hasSubblocks } from '../machine';
import type { TiedCache } from '../tied-cache';

/** The caches that belong to exactly one group of cores: a core's private caches, or a cluster's shared ones. */
export class Domain {
  /** From the top down. */
  readonly caches: TiedCache[] = [];

  constructor(
    readonly index: number,
    readonly firstCore: number,
    readonly cores: number,
    /** The narrowest domains follow the protocol. A wider one just holds a line or does not. */
    readonly followsProtocol: boolean,
    private readonly lineSize: number,
  ) {}

  covers(core: number): boolean {
    return core >= this.firstCore && core < this.firstCore + this.cores;
  }

  holds(high: number, low: number): boolean {
    for (const cache of this.caches) if (cache.holdsAny(high, low, this.lineSize)) return true;
    return false;
  }

  /** Whether one of its caches has all of a range. */
  holdsAll(high: number, low: number, size: number): boolean {
    return this.caches.some((cache) => cache.holdsAll(high, low, size));
  }

  /** Makes the next write to the line go the long way, through the protocol. */
  cool(high: number, low: number): void {
    for (const cache of this.caches) cache.cool(high, low, this.lineSize);
  }

  /** Sends the line to the level below the domain if any copy is dirty. The copies stay, clean. */
  writeBack(high: number, low: number): void {
    const runs = this.caches.some(({ spec }) => hasSubblocks(spec)) ? this.dirtyRuns(high, low) : null;
    let source: TiedCache | undefined;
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
  keepDirty(high: number, low: number): TiedCache | null {
    const caches = this.caches.filter(({ spec }) => spec.holds !== 'instructions');
    const holder = caches.find((cache) => cache.holdsAll(high, low, this.lineSize));
    if (!holder || holder === caches[0] || holder.isDirtyAt(high, low)) return null;
    holder.markDirty(high, low);
    return holder;
  }

  /** Undoes `keepDirty`, if the write has come to rest above the keeper. */
  relieve(keeper: TiedCache, high: number, low: number): void {
    const above = this.caches.slice(0, this.caches.indexOf(keeper));
    if (above.some((cache) => cache.isDirtyAt(high, low))) keeper.markClean(high, low, this.lineSize);
  }

  invalidate(high: number, low: number, time: number): void {
    for (const cache of this.caches) cache.loseToWriter(high, low, this.lineSize, time);
  }
}
