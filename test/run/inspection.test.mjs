import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EVENT_KINDS } from '../../src/analysis/timeline/heat-grid';
import { RegionMap } from '../../src/base/region-map';
import { highHalf, lowHalf } from '../../src/base/address';
import { configs, nativeLine, traces } from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { inspect, reads } from '../support/run.mjs';

const total = (values) => values.reduce((sum, value) => sum + value, 0);

test('annotations, heatmaps and timing charts agree with the reference model', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, async (config, records) => {
      const { log, report } = referenceRun(config, records);
      const { queries, cycleColumns, latencies } = await inspect(config, records.map(nativeLine));
      const views = queries.lineViews({ lines: records.map((_, index) => index + 1) });
      expect(views).toMatchObject(
        log.map(({ outcome, cycles }, index) => ({ outcome, cycles, isWarmup: index < config.warmup })),
      );

      Object.values(report.caches).forEach(({ fetch, read, write, classes, evictions }, cache) => {
        const { counts } = queries.cacheView({ cache }).grid;
        const events = Array.from({ length: EVENT_KINDS }, (_, kind) =>
          total(counts.filter((_, cell) => cell % EVENT_KINDS === kind)),
        );
        const hits = total([fetch, read, write].map(({ accesses, misses }) => accesses - misses));
        expect(events).toEqual([hits, classes.cold, classes.capacity, classes.conflict, 0, 0, 0, evictions]);
      });
      expect(total(cycleColumns.flatMap(({ cycles }) => cycles))).toBe(report.timing.memoryCycles);
      expect(total(latencies.map((latency) => latency.records))).toBe(report.trace.hits + report.trace.misses);
    }),
  ));

test('a cell of a long run leads to its first miss, and lists the lines of its set', async () => {
  const quiet = reads(...Array(9000).fill(0x40));
  const trace = ['# a comment', ...quiet, ...reads(0x80, 0x480, 0x80), ...quiet];
  const { queries, axis } = await inspect({ caches: { L1: { size: '1k' } } }, trace);
  expect(queries.cellLine({ cache: 0, column: Math.floor(9002 / axis.recordsPerColumn), row: 2, events: [3] })).toBe(
    9004,
  );
  expect(queries.conflictingLines({ cache: 0, row: 2 }).sites).toMatchObject([
    { label: '0x80', set: 2, misses: 2, firstLine: 9002 },
    { label: '0x480', set: 2, misses: 1, firstLine: 9003 },
  ]);
});

test('misses go to the region of their own bytes and to the instruction before them', async () => {
  const config = { caches: { L1D: { size: '1k' } }, regions: { low: '0x0-0x8' } };
  const trace = ['region high 0x8 0x40', 'I 0x900', 'R 0x8', 'R 0x400 1 @0x777', 'I 0x904', 'R 0x0', 'R 0x0'];
  const { queries, report } = await inspect(config, trace);
  const { regions, instructions } = queries.cacheView({ cache: 0 });
  expect(regions.sites).toMatchObject([
    { label: 'high', firstLine: 3 },
    { label: 'low', firstLine: 6 },
  ]);
  expect(instructions.sites.map(({ label }) => label)).toEqual(['0x900', '0x777', '0x904']);
  expect(report.regions).toMatchObject({
    low: { records: 2, hits: 1, classes: { conflict: 1 }, memoryCycles: 102 },
    high: { records: 1, misses: 1 },
  });
});

test('of overlapping regions, the one declared last wins', () => {
  const point = fc.nat(16).map((step) => BigInt(step) << 60n);
  const ranges = fc.array(fc.tuple(point, point).filter(([start, end]) => start < end));
  fc.assert(
    fc.property(ranges, (declared) => {
      const map = new RegionMap();
      declared.forEach(([start, end], index) => map.add({ name: `r${index}`, start, end }));
      for (let address = 0n; address < 1n << 64n; address += 1n << 59n) {
        expect(map.regionOf(highHalf(address), lowHalf(address))).toBe(
          declared.findLastIndex(([start, end]) => start <= address && address < end),
        );
      }
    }),
  );
});
