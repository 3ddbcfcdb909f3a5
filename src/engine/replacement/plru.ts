import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { bitsToName, type PolicyDefinition, type ReplacementPolicy } from './policy';

const enum Direction {
  Left,
  Right,
}

/** A binary tree over the ways, numbered like a heap from 1. It spans the next power of two. */
class TreePseudoLru implements ReplacementPolicy {
  private readonly leaves: number;
  private readonly bits: Uint8Array;

  constructor(
    sets: number,
    private readonly ways: number,
    private readonly locks: LockedWays | undefined,
  ) {
    this.leaves = 1 << bitsToName(ways);
    this.bits = new Uint8Array(sets * this.leaves);
  }

  onHit(set: number, way: number): void {
    for (let node = this.leaves + way; node > 1; node >>= 1) {
      this.bits[set * this.leaves + (node >> 1)] = node & 1 ? Direction.Left : Direction.Right;
    }
  }

  onFill(set: number, way: number): void {
    this.onHit(set, way);
  }

  describe(set: number): { set: string } {
    const levels = [];
    for (let first = 1; first < Math.min(this.leaves, 64); first *= 2) {
      levels.push(this.bits.subarray(set * this.leaves + first, set * this.leaves + 2 * first).join(''));
    }
    return { set: levels.join(' ') };
  }

  chooseVictim(set: number): number {
    let way = 0;
    for (let node = 1, span = this.leaves >> 1; span > 0; span >>= 1) {
      const goesRight =
        this.bits[set * this.leaves + node] === Direction.Right
          ? this.hasOpenWay(set, way + span, span)
          : !this.hasOpenWay(set, way, span);
      if (goesRight) way += span;
      node = 2 * node + (goesRight ? 1 : 0);
    }
    return way;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.bits);
  }

  private hasOpenWay(set: number, from: number, count: number): boolean {
    const end = Math.min(from + count, this.ways);
    for (let way = from; way < end; way++) if (!this.locks?.has(set, way)) return true;
    return false;
  }
}

export const plru: PolicyDefinition = {
  name: 'plru',
  evicts: 'the line that a tree of bits leads to; each use turns the bits away from its line',
  stateKey: 'the tree, a level at a time from its root; 0 leads left',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (ways - 1),
  create: ({ sets, ways, locks }) => new TreePseudoLru(sets, ways, locks),
};
