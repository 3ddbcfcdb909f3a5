import type { Snapshot } from '../../base/snapshot';
import { bitsToName, eachWay, type PolicyContext, type PolicyDefinition } from './policy';
import { RandomChoice } from './random';
import { GENERATOR_BITS } from './seeded-random';

class NotMostRecentlyUsed extends RandomChoice {
  private readonly lastUsed: Int32Array;

  constructor(context: PolicyContext) {
    super(context);
    this.lastUsed = new Int32Array(context.sets);
  }

  onHit(set: number, way: number): void {
    this.lastUsed[set] = way;
  }

  onFill(set: number, way: number): void {
    this.lastUsed[set] = way;
  }

  override chooseVictim(set: number): number {
    const last = this.lastUsed[set];
    const next = (last + 1) % this.ways;
    const isOnlyChoice = (this.locks?.firstOpenFrom(set, next) ?? next) === last;
    return isOnlyChoice ? last : this.drawOtherThan(set, last);
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.arrays(this.lastUsed);
  }

  describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => (way === this.lastUsed[set] ? '#1' : ''));
  }
}

export const nmru: PolicyDefinition = {
  name: 'nmru',
  evicts: 'any line but the most recently used, drawn from `seed`',
  stateKey: '#1 was used last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways) + GENERATOR_BITS,
  create: (context) => new NotMostRecentlyUsed(context),
};
