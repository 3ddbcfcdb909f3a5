import { OldestFirst } from './fifo';
import { type Access, bitsToName, type PolicyDefinition } from './policy';

/** A hit sends its line to the back of the queue. */
export class LeastRecentlyUsed extends OldestFirst {
  onHit(set: number, way: number, _access: Access): void {
    this.makeNewest(set, way);
  }

  /** The lines that a flush asks about have been used since the last one, so the walk from the newest is short. */
  sortOldestFirst(set: number, ways: number[]): number[] {
    const wanted = new Set(ways);
    const newestFirst = [];
    for (let way = this.oldest(set); newestFirst.length < wanted.size;) {
      way = this.olderThan(set, way);
      if (wanted.has(way)) newestFirst.push(way);
    }
    return newestFirst.reverse();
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
  mergesHits: 'between-misses',
  stateBits: stackBits,
  create: (context) => new LeastRecentlyUsed(context),
};
