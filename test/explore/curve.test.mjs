import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveOf } from '../../src/analysis/reuse/curve';
import { mostly, nativeLine, oneOf, traces } from '../support/arbitraries.mjs';
import { explore } from '../support/explore.mjs';
import { hex, reads, reportOf } from '../support/run.mjs';

async function curveFor(trace, scope) {
  const { config, run } = await explore({ traceFormat: 'native', caches: { L1: { size: '1k' } } }, trace);
  return curveOf(await run('distances', { config, scope: { line: 64, holds: 'data', ...scope } }));
}

async function expectRunsAgree(trace, { line, holds, warmup }, choose = (points) => points) {
  const { points, accesses, allFitsAt } = await curveFor(trace, { line, holds, warmup });
  for (const { size, misses } of choose(points.filter((point) => point.size <= 2 * allFitsAt))) {
    const { caches } = await reportOf(
      { traceFormat: 'native', warmup, caches: { L1: { size, line, holds, ways: 'full' } } },
      trace,
    );
    expect([size, caches.L1.accesses, caches.L1.misses]).toEqual([size, accesses, misses]);
  }
}

test('every point of the curve is a run of that fully associative LRU cache', () => {
  const scope = fc.record({
    line: oneOf(4, 16, 64),
    holds: oneOf('data', 'data', 'instructions', 'both'),
    warmup: mostly(0, 7),
  });
  return fc.assert(
    fc.asyncProperty(traces, scope, (records, each) => expectRunsAgree(records.map(nativeLine), each)),
    { numRuns: 60 },
  );
});

test('so it is on a long trace with invalidations, whose times are renumbered many times', () => {
  const [trace] = fc.sample(
    fc.array(fc.tuple(fc.noBias(fc.nat(2999)), fc.noBias(fc.nat(19))), { minLength: 40_000, maxLength: 40_000 }),
    1,
  );
  const lines = trace.map(
    ([line, kind]) => `${kind === 0 ? 'invalidate' : 'R'} ${hex(64 * (kind % 2 ? line % 200 : line))}`,
  );
  return expectRunsAgree(lines, { line: 64, holds: 'data', warmup: 0 }, (points) =>
    points.filter((_, index) => index % 24 === 0),
  );
});

test('two loops give two knees, at their sizes, and their distances', async () => {
  const loop = (start, lines, passes) =>
    Array(passes)
      .fill(reads(...Array.from({ length: lines }, (_, line) => start + 64 * line)))
      .flat();
  const { knees, histogram, firstUses, points } = await curveFor([...loop(0, 100, 51), ...loop(2 ** 20, 700, 4)]);
  expect(knees.map(({ size, misses }) => [size, misses])).toEqual([
    [6400, 800 + 3 * 700],
    [44_800, 800],
  ]);
  // A distance of 99 is in the bar from 64, and one of 699 in that from 512.
  expect([firstUses, histogram[7], histogram[10]]).toEqual([800, 5000, 2100]);
  expect(points.map(({ size }) => size)).toEqual(
    expect.arrayContaining(Array.from({ length: 25 }, (_, power) => 64 * 2 ** power)),
  );
});

test('the bytes used of a line are counted from its load to its eviction', async () => {
  const trace = ['R 0 8', 'W 4 8', 'R 40 64', 'R 20 4', 'I 20 16', 'R 3e 4'];
  const { config, run } = await explore({ caches: { L1D: { sets: 1 } } }, trace);
  expect(await run('lineUse', { config, cache: 0 })).toMatchObject({ loads: 4, byEighths: [2, 1, 0, 0, 0, 0, 0, 1] });
  const roomy = await explore({ caches: { L1D: { sets: 2 } } }, trace);
  expect(await roomy.run('lineUse', { config: roomy.config, cache: 0 })).toMatchObject({
    loads: 2,
    bytesUsed: 12 + 4 + 2 + 64,
  });
});
