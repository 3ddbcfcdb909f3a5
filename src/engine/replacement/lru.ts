import type { PolicyDefinition, ReplacementPolicy } from './policy';
import { WayOrder } from './way-order';

class LeastRecentlyUsed extends WayOrder implements ReplacementPolicy {
  onHit(set: number, way: number): void {
    this.makeNewest(set, way);
  }

  onInvalidate(set: number, way: number): void {
    this.makeOldest(set, way);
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
  stateKey: '#1 was used last',
  skippableHits: 'superseded',
  create: ({ sets, ways }) => new LeastRecentlyUsed(sets, ways),
};
