import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { bitsToName, type PolicyDefinition, type ReplacementPolicy } from './policy';

class RoundRobin implements ReplacementPolicy {
  private pointer = 0;

  constructor(
    private readonly ways: number,
    private readonly locks: LockedWays | undefined,
  ) {}

  chooseVictim(set: number): number {
    const way = this.locks?.firstOpenFrom(set, this.pointer) ?? this.pointer;
    this.pointer = (way + 1) % this.ways;
    return way;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { pointer: this.pointer });
  }

  describe(): { set: string } {
    return { set: `→ way ${this.pointer}` };
  }
}

export const roundRobin: PolicyDefinition = {
  name: 'round-robin',
  evicts: 'the way at one pointer for the whole cache, which each eviction moves on',
  stateKey: '→ the pointer that all sets share',
  mergesHits: 'between-misses',
  stateBits: (_sets, ways) => bitsToName(ways),
  create: ({ ways, locks }) => new RoundRobin(ways, locks),
};
