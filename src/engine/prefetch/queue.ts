import type { Demand } from './prefetcher';

interface Follower {
  follow(demand: Demand): void;
}

/**
 * Under inclusion, exclusion or coherence, a prefetcher waits until the access that it follows has ended at every level.
 * Sooner, it could evict a line that is still on its way up, or start one coherence request inside another.
 */
export class PrefetchQueue {
  private readonly waiting: { unit: Follower; demand: Demand }[] = [];

  add(unit: Follower, demand: Demand): void {
    this.waiting.push({ unit, demand: { ...demand } });
  }

  /** Prefetches are accesses below, and may add to the queue. */
  run(): void {
    for (let next; (next = this.waiting.shift());) next.unit.follow(next.demand);
  }
}
