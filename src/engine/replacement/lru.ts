import type { PolicyDefinition, ReplacementPolicy } from './policy';
import { WayOrder } from './way-order';

class LeastRecentlyUsed extends WayOrder implements ReplacementPolicy {
  onHit(set: number, way: number): void {
    this.makeNewest(set, way);
  }

  onFill(set: number, way: number): void {
    this.makeNewest(set, way);
  }

  chooseVictim(set: number): number {
    return this.oldest(set);
  }
}

export const lru: PolicyDefinition = {
  name: 'lru',
  evicts: 'the least recently used line',
  skippableHits: 'superseded',
  create: ({ sets, ways }) => new LeastRecentlyUsed(sets, ways),
};
