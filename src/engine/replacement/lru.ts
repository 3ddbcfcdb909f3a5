import { FirstInFirstOut } from './fifo';
import type { PolicyDefinition } from './policy';

/** A hit sends its line to the back of the queue. */
class LeastRecentlyUsed extends FirstInFirstOut {
  onHit(set: number, way: number): void {
    this.makeNewest(set, way);
  }
}

export const lru: PolicyDefinition = {
  name: 'lru',
  evicts: 'the least recently used line',
  stateKey: '#1 was used last',
  skippableHits: 'superseded',
  create: ({ sets, ways }) => new LeastRecentlyUsed(sets, ways),
};
