import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import type { PolicyContext, PolicyDefinition, ReplacementPolicy } from './policy';
import { GENERATOR_BITS, SeededRandom } from './seeded-random';

export class RandomChoice implements ReplacementPolicy {
  protected readonly ways: number;
  protected readonly locks: LockedWays | undefined;
  private readonly generator: SeededRandom;

  constructor({ ways, locks, seed }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.generator = new SeededRandom(seed);
  }

  chooseVictim(set: number): number {
    return this.drawOtherThan(set, -1);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.generator]);
  }

  protected drawOtherThan(set: number, spared: number): number {
    let way;
    do way = this.generator.below(this.ways);
    while (way === spared || this.locks?.has(set, way));
    return way;
  }
}

export const random: PolicyDefinition = {
  name: 'random',
  evicts: 'any line with equal chance, drawn from `seed`',
  mergesHits: 'between-misses',
  stateBits: () => GENERATOR_BITS,
  create: (context) => new RandomChoice(context),
};
