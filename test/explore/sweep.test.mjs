import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readVary } from '../../src/config/sweep';
import { distancesFromOpt, paretoFront } from '../../src/report/sweep';
import { compareOutcomes } from '../../src/explore/compare/compare';
import { runSweep } from '../../src/explore/sweep/sweep';
import { accessRecord, configs, loopsOf, mostly, nativeLine, oneOf, rules, traces } from '../support/arbitraries.mjs';
import { explore } from '../support/explore.mjs';
import { load, problemsOf, reportOf } from '../support/run.mjs';

/** Checks each point against its own run, and returns the jobs that the sweep took. */
async function expectSingleRuns(config, cache, varied, trace) {
  const { tree, run, names } = await explore(config, trace);
  const axes = Object.entries(varied).map(([key, values]) => ({ path: ['caches', cache, key], values }));
  const singles = Object.entries(varied).reduce(
    (all, [key, values]) => all.flatMap((each) => values.map((value) => ({ ...each, [key]: value }))),
    [{}],
  );
  const ends = [];
  await runSweep({
    tree,
    axes,
    points: [...singles.keys()],
    jobsFor: () => run,
    onPoint: (point, end) => (ends[point] = end),
  });
  for (const [point, keys] of singles.entries()) {
    const single = { ...config, caches: { ...config.caches, [cache]: { ...config.caches[cache], ...keys } } };
    const [problem] = await problemsOf(load(single));
    if (problem) expect(ends[point].error.problems[0].message).toBe(problem.message);
    else expect(ends[point].report).toEqual(await reportOf(single, trace));
  }
  return names;
}

test('every point of a sweep is its single run, on any hierarchy', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, async (config, records) => {
      const varied = { ways: [1, 3], replacement: ['lru', 'opt'], line: [16, 24] };
      await expectSingleRuns(config, Object.keys(config.caches)[0], varied, records.map(nativeLine));
    }),
    { numRuns: 40 },
  ));

test('and for lone LRU caches, which share a pass', async () => {
  const lone = fc.record({
    traceFormat: fc.constant('native'),
    caches: fc.record({
      L1: fc.record({
        line: oneOf(4, 16),
        holds: oneOf('both', 'data', 'instructions'),
        latency: fc.nat(9),
        energy: fc.nat(2),
        sets: fc.constant(1),
      }),
    }),
    memory: fc.record({ latency: fc.nat(99), writeLatency: fc.nat(99) }),
    warmup: mostly(0, 1, 7),
    rules,
  });
  const jobs = [];
  await fc.assert(
    fc.asyncProperty(
      lone,
      fc.oneof({ weight: 5, arbitrary: loopsOf(accessRecord) }, traces),
      async (config, records) => {
        jobs.push(
          await expectSingleRuns(config, 'L1', { sets: [1, 2, 3, 8], ways: [1, 2, 5] }, records.map(nativeLine)),
        );
      },
    ),
    { numRuns: 100 },
  );
  expect(jobs.filter((names) => names.join() === 'family').length).toBeGreaterThan(25);
});

test.each([
  ['caches.L1.size=8k, 16 KiB,4096', ['8k', '16 KiB', 4096]],
  ['caches.L1.ways=1..10', [1, 2, 4, 8]],
  ['caches.L1.size=512..2k,3k', ['512 B', '1 KiB', '2 KiB', '3k']],
  ['caches.L1.prefetch=none,{kind: stride, degree: 2}', ['none', { kind: 'stride', degree: 2 }]],
  ['caches.L1.write=*', ['back', 'through']],
  ['memory.latency=[1, 2]', [1, 2]],
])('--vary %s', (text, values) => expect(readVary(text).values).toEqual(values));

test.each([
  ['caches.L1.wyas: [1]', 'Did you mean ways?'],
  ['caches.L1.ways: []', 'needs a list'],
  ['caches.L1.ways: 8..2', 'range of doublings'],
  ['trace: [a, b]', 'cannot vary trace'],
  [`seed: [${Array(300).fill(1)}], warmup: [${Array(300).fill(1)}]`, 'limit of 65,536'],
])('a sweep block is checked with its config (case %#)', async (block, words) => {
  const problems = await problemsOf(load(`caches: { L1: { size: 1k } }\nsweep: { ${block} }`));
  expect(problems).toMatchObject([{ span: { line: 2 }, message: expect.stringContaining(words) }]);
});

test('the Pareto front is the points that no other beats', () =>
  fc.assert(
    fc.property(fc.array(fc.record({ bits: fc.nat(6), cycles: fc.nat(6) })), (all) => {
      const rows = all.map((figures, point) => ({ point, labels: [], figures }));
      const beats = (a, b) => a.bits <= b.bits && a.cycles <= b.cycles && a.bits + a.cycles < b.bits + b.cycles;
      const unbeaten = rows.filter((row) => !all.some((other) => beats(other, row.figures)));
      expect(new Set(paretoFront(rows, 'bits'))).toEqual(new Set(unbeaten));
    }),
  ));

test("a policy's distance is from opt at the same other values", () => {
  const row = (point, size, policy, misses) => ({
    point,
    labels: [size, policy],
    figures: { lookUps: { L1: { misses } } },
  });
  const rows = [row(0, '1k', 'lru', 30), row(1, '1k', 'opt', 20), row(2, '2k', 'lru', 11), row(3, '2k', 'opt', 10)];
  expect([...distancesFromOpt(['caches.L1.size', 'caches.L1.replacement'], rows).values()]).toEqual([0.5, 0, 0.1, 0]);
});

test('a comparison lists the lines whose outcome differs, in each trace', async () => {
  async function outcomesOf(ways, trace) {
    const { config, run } = await explore({ caches: { L1: { size: 128, ways } } }, trace);
    return run('outcomes', { config });
  }
  const [first, second] = [
    await outcomesOf(1, ['R 0', 'R 80', 'R 0', 'R 4', 'R 80']),
    await outcomesOf(2, ['R 0', 'mark', 'R 80', 'R 0', 'R 4', 'R 80', 'R 0']),
  ];
  expect(compareOutcomes(first, second, ['a', 'b'])).toMatchObject({
    paired: 5,
    differences: [
      {
        from: { label: 'conflict → memory' },
        to: { label: 'hit' },
        records: 2,
        lines: [
          [3, 4],
          [5, 6],
        ],
      },
    ],
  });
});
