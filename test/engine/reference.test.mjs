import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configs, nativeLine, traces } from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { reportOf, simulate } from '../support/run.mjs';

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
