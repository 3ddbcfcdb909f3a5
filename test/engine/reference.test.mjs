import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  configs,
  configsOf,
  equippedSettings,
  loopsOf,
  nativeLine,
  nextLine,
  POLICY_NAMES,
  stream,
  traces,
} from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { reads, reportOf, simulate } from '../support/run.mjs';

test('every record has the outcome, server, cost and victims that the reference model gives it', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, async (config, records) => {
      const expected = referenceRun(config, records);
      const { log, report } = await simulate(config, records.map(nativeLine));
      expect(log.map(({ outcome, servedBy, cycles, evicted }) => ({ outcome, servedBy, cycles, evicted }))).toEqual(
        expected.log,
      );
      expect(report).toMatchObject(expected.report);
    }),
  ));

test('with nothing observing, the report still matches the reference model', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, async (config, records) => {
      expect(await reportOf(config, records.map(nativeLine))).toMatchObject(referenceRun(config, records).report);
    }),
  ));

test('so it does after thousands of hits in a row, across batches', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, async (config, records) => {
      const loop = [0n, 16n, 0n, 32n].map((address) => ({ operation: 'read', address, size: 1 }));
      const long = [...records, ...Array(2500).fill(loop).flat(), ...records];
      expect(await reportOf(config, long.map(nativeLine))).toMatchObject(referenceRun(config, long).report);
    }),
    { numRuns: 15 },
  ));

test('so do they under every policy, with locks, sub-blocks, victim caches, read-only caches and prefetchers', () =>
  fc.assert(
    fc.asyncProperty(configsOf(equippedSettings(nextLine, stream)), traces, async (config, records) => {
      const expected = referenceRun(config, records);
      const { log, report } = await simulate(config, records.map(nativeLine));
      expect(log.map(({ outcome, servedBy, cycles, evicted }) => ({ outcome, servedBy, cycles, evicted }))).toEqual(
        expected.log,
      );
      expect(report).toMatchObject(expected.report);
      expect(await reportOf(config, records.map(nativeLine))).toEqual(report);
    }),
  ));

test('opt keeps a line that is about to be used again from a prefetch that comes between', async () => {
  const L1 = { sets: 1, ways: 3, line: 16, replacement: 'opt', prefetch: { kind: 'next-line', trigger: 'always' } };
  const { outcomes } = await simulate({ caches: { L1 } }, reads(0, 0, 32, 0, 0, 32));
  expect(outcomes).toEqual(['cold', 'hit', 'cold', 'hit', 'hit', 'hit']);
});

test.each(POLICY_NAMES)('%s alone agrees with the reference model at 1 to 33 ways', async (replacement) => {
  const [config] = fc.sample(configs, 1);
  const lines = fc.sample(loopsOf(fc.noBias(fc.nat(130))), 12).flat();
  const records = lines.map((line) => ({
    operation: line % 37 === 5 ? 'invalidate' : 'read',
    address: BigInt(16 * (line % 37 === 5 ? line + 1 : line)),
    size: 1,
  }));
  // The shadow first compacts its queue after 512 accesses.
  expect(records.length).toBeGreaterThan(1024);
  for (const [ways, sets] of [
    [1, 5],
    [3, 8],
    [8, 4],
    [12, 1],
    [16, 2],
    [17, 2],
    [33, 1],
  ]) {
    const L1 = {
      sets,
      ways,
      replacement,
      line: 16,
      level: 1,
      holds: 'both',
      seed: 7,
      write: 'back',
      writeAllocate: true,
      latency: 1,
    };
    const alone = { ...config, warmup: 0, caches: { L1 } };
    const { log, report } = await simulate(alone, records.map(nativeLine));
    expect(report.caches.L1.evictions).toBeGreaterThan(20);
    const decisions = (entries) => entries.map(({ outcome, evicted }) => ({ outcome, evicted }));
    expect(decisions(log)).toEqual(decisions(referenceRun(alone, records).log));
  }
});
