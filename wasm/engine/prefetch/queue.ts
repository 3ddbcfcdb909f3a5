import { allocate } from '../base/heap';
import { List } from '../base/list';
import { Demand, PrefetchTarget } from './prefetcher';

/**
 * Under inclusion, exclusion or coherence, a prefetcher waits until the access that it follows has ended at every level.
 * Sooner, it could evict a line that is still on its way up, or start one coherence request inside another.
 */
class PrefetchQueue {
  private readonly targets: List<PrefetchTarget> = new List<PrefetchTarget>();
  /** A copy for each target. They are kept to be used again. */
  private readonly demands: List<Demand> = new List<Demand>();

  add(target: PrefetchTarget, demand: Demand): void {
    const place = this.targets.length;
    if (place == this.demands.length) this.demands.push(changetype<Demand>(allocate(offsetof<Demand>())));
    memory.copy(changetype<usize>(this.demands[place]), changetype<usize>(demand), offsetof<Demand>());
    this.targets.push(target);
  }

  /** Prefetches are accesses below, and may add to the queue. */
  run(): void {
    for (let next = 0; next < this.targets.length; next++) this.targets[next].follow(this.demands[next]);
    this.targets.length = 0;
  }
}

export const prefetchQueue = new PrefetchQueue();
