import { FirstInFirstOut } from './fifo';
import { bitsToName, type PolicyDefinition } from './policy';

/** A hit sends its line to the back of the queue. */
export class LeastRecentlyUsed extends FirstInFirstOut {
  onHit(set: number, way: number): void {
    this.makeNewest(set, way);
  }
}

/** A list of way numbers in order of use: a stack, or a FIFO that closes up over the entry taken out. */
export const stackBits = (sets: number, ways: number): number => sets * ways * bitsToName(ways);

/** A bit for each pair of ways, which says which was used later. */
export const matrixBits = (sets: number, ways: number): number => (sets * ways * (ways - 1)) / 2;

export const lru: PolicyDefinition = {
  name: 'lru',
  evicts: 'the least recently used line',
  stateKey: '#1 was used last',
  skippableHits: 'superseded',
  stateBits: stackBits,
  create: (context) => new LeastRecentlyUsed(context),
};
