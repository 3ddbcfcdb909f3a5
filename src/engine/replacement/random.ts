import type { PolicyDefinition } from './policy';
import { SeededRandom } from './seeded-random';

export const random: PolicyDefinition = {
  name: 'random',
  evicts: 'any line with equal chance, drawn from `seed`',
  skippableHits: 'superseded',
  create({ ways, seed }) {
    const generator = new SeededRandom(seed);
    return { chooseVictim: () => generator.below(ways) };
  },
};
