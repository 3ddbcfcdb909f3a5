import type { PolicyDefinition, ReplacementPolicy } from './policy';
import { SeededRandom } from './seeded-random';

class RandomChoice implements ReplacementPolicy {
  constructor(
    private readonly generator: SeededRandom,
    private readonly ways: number,
  ) {}

  chooseVictim(): number {
    return this.generator.below(this.ways);
  }
}

export const random: PolicyDefinition = {
  name: 'random',
  evicts: 'any line with equal chance, drawn from `seed`',
  skippableHits: 'superseded',
  create: ({ ways, seed }) => new RandomChoice(new SeededRandom(seed), ways),
};
