import { LeastRecentlyUsed } from './lru';
import { bitsToName, type PolicyDefinition } from './policy';

class MostRecentlyUsed extends LeastRecentlyUsed {
  override chooseVictim(set: number): number {
    let way = this.olderThan(set, this.oldest(set));
    while (this.locks?.has(set, way)) way = this.olderThan(set, way);
    return way;
  }
}

export const mru: PolicyDefinition = {
  name: 'mru',
  evicts: 'the most recently used line, which suits a loop that is too large to fit',
  stateKey: '#1 was used last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  create: (context) => new MostRecentlyUsed(context),
};
