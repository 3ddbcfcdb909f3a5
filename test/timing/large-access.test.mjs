// Work is counted as the blocks of src/timing that V8 executes, which does not depend on the machine's speed.
// @module-tag slow
import { Session } from 'node:inspector/promises';
import { afterAll, expect, test } from 'vitest';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
afterAll(() => session.disconnect());
// V8 counts blocks only in code that it compiles after this point.
const { reportOf } = await import('../support/run.mjs');

async function workOf(config, trace) {
  await session.post('Profiler.takePreciseCoverage');
  await reportOf({ traceFormat: 'native', ...config }, trace);
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => url.includes('/src/timing/'))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((total, { count }) => total + count, 0);
}

const LINE = 4;
const core = { model: 'overlapped' };
const [small, large] = [8, '64k'].map((size) => ({ size, line: LINE }));
const prefetching = { ...small, prefetch: { kind: 'next-line', degree: 4 } };

test.each([
  ['that misses', { core, caches: { L1: small } }, ['R 0']],
  ['that hits lines which an earlier one has yet to fetch', { core, caches: { L1: large } }, ['R 0', 'R 0']],
  ['that takes its lines from another core', { core, cores: 2, caches: { L1: large } }, ['0 R 0', '1 R 0']],
  [
    "beside another core's",
    { core, cores: 2, caches: { L1: small, L2: { ...small, shared: true } } },
    ['0 R 0', '1 W 100000'],
  ],
  ['behind a buffered store', { core: { ...core, storeBuffer: 2 }, caches: { L1: large } }, ['W 0', 'M 0']],
  ['that starts prefetches', { core, caches: { L1: { ...prefetching, mshrs: 2 } } }, ['R 0']],
  ['that starts prefetches from DRAM', { core, caches: { L1: prefetching }, memory: { dram: {} } }, ['R 0']],
])('the work for an access %s is linear in its size', async (_, config, records) => {
  const workFor = (lines) =>
    workOf(
      config,
      records.map((record) => `${record} ${lines * LINE}`),
    );
  const [few, many] = [await workFor(512), await workFor(8 * 512)];
  expect(few).toBeGreaterThan(512);
  expect(many / few).toBeLessThan(10);
});
