import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loopsOf, oneOf } from '../support/arbitraries.mjs';
import { randomNumbers } from '../support/reference-policies.mjs';
import { reads, reportOf, simulate } from '../support/run.mjs';

const config = (ways, more) => ({
  traceFormat: 'native',
  caches: { L1: { sets: 1, ways, line: 1, replacement: 'random', ...more } },
});
const chancesOf = async (...args) => (await simulate(...args)).log.map(({ hitChance }) => hitChance);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Equations 2 and 5 of Zhou's paper, summed afresh for each reference. Fills of invalid ways evict nothing. */
function byTheEquations(lines, ways) {
  const evictions = [];
  return lines.map((line, index) => {
    const earlier = lines.slice(0, index);
    const window = evictions.slice(earlier.lastIndexOf(line) + 1).reduce((sum, value) => sum + value, 0);
    const chance = earlier.includes(line) ? (1 - 1 / ways) ** window : 0;
    evictions.push(new Set(earlier).size >= ways ? 1 - chance : 0);
    return chance;
  });
}

/** How often each reference hits in some runs of a plain cache, one for each seed. */
function byManyRuns(lines, ways, runs) {
  const hits = lines.map(() => 0);
  for (let seed = 1; seed <= runs; seed++) {
    const [held, random] = [[], randomNumbers(seed)];
    lines.forEach((line, index) => {
      if (held.includes(line)) hits[index] += 1 / runs;
      else held[held.length < ways ? held.length : random() % ways] = line;
    });
  }
  return hits;
}

test("the paper's example: with a and e in two ways, d then a hits half the time", async () => {
  expect(await chancesOf(config(2), reads(0xa, 0xe, 0xd, 0xa, 0xa))).toEqual([0, 0, 0, 0.5, 1]);
});

test('each chance is that of the equations, and the expected misses are their sum', () =>
  fc.assert(
    fc.asyncProperty(loopsOf(fc.noBias(fc.nat(12))), oneOf(1, 2, 3, 8), async (lines, ways) => {
      const expected = byTheEquations(lines, ways);
      expect(await chancesOf(config(ways), reads(...lines))).toEqual(
        expected.map((chance) => expect.closeTo(chance, 5)),
      );
      const { expectedMisses } = (await reportOf(config(ways), reads(...lines))).caches.L1;
      expect(expectedMisses).toBeCloseTo(
        expected.reduce((sum, chance) => sum + 1 - chance, 0),
        6,
      );
    }),
    { numRuns: 100 },
  ));

test.each([
  [2, 0.05],
  [8, 0.03],
  [64, 0.02],
])('at %i ways, chances are within %d of the mean of 500 runs, and nearer than 5 runs', async (ways, bound) => {
  // Some lines are hot, and most are not.
  const random = randomNumbers(ways);
  const lines = Array.from({ length: 1500 }, () => random() % (1 + (random() % (4 * ways))));
  const truth = byManyRuns(lines, ways, 500);
  const errorOf = (chances) => mean(chances.map((chance, index) => Math.abs(chance - truth[index])));
  for (const epsilon of [0, 0.01]) {
    const error = errorOf(await chancesOf(config(ways, { epsilon }), reads(...lines)));
    expect(error).toBeLessThan(bound);
    expect(error).toBeLessThan(errorOf(byManyRuns(lines, ways, 5)));
  }
});

test('with ε, only a chance below it is taken as zero', async () => {
  // Four lines fill the set. Each later line is a certain miss, and so one whole eviction.
  const chanceAfter = async (epsilon, others) => {
    const lines = Array.from({ length: 4 + others }, (_, line) => line);
    return (await chancesOf(config(4, { epsilon }), reads(...lines, 3))).at(-1);
  };
  // 0.75^8 is 0.1001, and a line is kept for at most two turns of that length.
  expect(await chanceAfter(0.1, 7)).toBeCloseTo(0.75 ** 7, 3);
  expect([await chanceAfter(0.1, 17), await chanceAfter(0, 17)]).toEqual([0, expect.closeTo(0.75 ** 17, 3)]);
});

test('an invalidated line has no chance, and other policies have no estimate', async () => {
  expect(await chancesOf(config(2), ['R 1', 'invalidate 1', 'R 1', 'R 1'])).toEqual([0, undefined, 0, 1]);
  expect((await reportOf(config(2, { replacement: 'lru' }), reads(1))).caches.L1.expectedMisses).toBeNull();
});
