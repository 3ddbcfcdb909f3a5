import type { PrefetchUnit } from './prefetch-unit';
import type { Demand } from './prefetcher';

/**
 * Where caches are tied, a prefetcher waits until the access that it follows has ended at every level. Sooner, it could
 * evict a line that is still on its way up, or start one coherence request inside another.
 */
export class PrefetchQueue {
  private readonly waiting: { unit: PrefetchUnit; demand: Demand }[] = [];

  add(unit: PrefetchUnit, demand: Demand): void {
    this.waiting.push({ unit, demand: { ...demand } });
  }

  /** Prefetches are accesses below, and may add to the queue. */
  run(): void {
    for (let next; (next = this.waiting.shift());) next.unit.follow(next.demand);
  }
}
