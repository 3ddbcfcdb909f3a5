import type { Domain } from '../coherence/domain';
import type { CoherenceLink } from '../coherence/link';
import type { CacheSpec, Side } from '../machine';

/** A cache, as an inclusive or exclusive one below it sees it. */
export interface UpperCache {
  readonly spec: CacheSpec;
  readonly domain: Domain | null;
  holdsAny(high: number, low: number, size: number): boolean;
  forEachDirtyRun(high: number, low: number, size: number, visit: (low: number, size: number) => void): void;
  discard(high: number, low: number, size: number): void;
  /** Returns whether any of the lines was dirty. */
  loseToInclusion(high: number, low: number, size: number): boolean;
}

/** Every cache above an inclusive or exclusive one. An address here is the start of a line of that lower cache. */
export class CachesAbove {
  /** From the top down. */
  private readonly caches: UpperCache[] = [];

  constructor(
    private readonly lineSize: number,
    private readonly coherence: CoherenceLink | null,
  ) {}

  /** Caches are built from the bottom up, so each joins at the front. */
  join(cache: UpperCache): void {
    this.caches.unshift(cache);
  }

  serves(side: Side): boolean {
    return this.caches.some(({ spec }) => spec.holds === side || spec.holds === 'both');
  }

  holds(high: number, low: number): boolean {
    for (const cache of this.caches) if (this.mayHold(cache, high, low) && cache.holdsAny(high, low, 1)) return true;
    return false;
  }

  /** Takes a line that the inclusive cache is evicting out of them all. Returns whether any copy was dirty. */
  backInvalidate(high: number, low: number): boolean {
    let wasDirty = false;
    for (const cache of this.caches)
      if (this.mayHold(cache, high, low) && cache.loseToInclusion(high, low, this.lineSize)) wasDirty = true;
    return wasDirty;
  }

  discard(high: number, low: number): void {
    for (const cache of this.caches) cache.discard(high, low, this.lineSize);
  }

  forEachDirtyRun(high: number, low: number, visit: (low: number, size: number) => void): void {
    for (const cache of this.caches) cache.forEachDirtyRun(high, low, this.lineSize, visit);
  }

  /** With many cores, asking the directory is far quicker than asking each cache. */
  private mayHold({ domain }: UpperCache, high: number, low: number): boolean {
    return domain === null || this.coherence === null || this.coherence.mayHold(domain, high, low, this.lineSize);
  }
}
