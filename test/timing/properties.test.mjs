import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Bookings } from '../../src/timing/dram/bookings';
import { Channel } from '../../src/timing/dram/channel';
import { SerialResources } from '../../src/timing/scheduler/timed-level';
import {
  accessRecord,
  configsOf,
  equippedSettings,
  loopsOf,
  mostly,
  nativeLine,
  nextLine,
  oneOf,
  stream,
  traces,
} from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { inspect, reportOf, simulate } from '../support/run.mjs';
import { timings, withTimings } from '../support/timings.mjs';
import { TLBS, timedRuns } from '../support/timed-runs.mjs';
import { skipIfRefused } from '../support/topologies.mjs';

const total = (values) => values.reduce((sum, value) => sum + value, 0);

const forAll = (check, options) =>
  fc.assert(
    fc.asyncProperty(
      timedRuns,
      fc.array(fc.noBias(fc.nat(999)), { minLength: 3, maxLength: 3 }),
      async (run, picks) => {
        await skipIfRefused(run.untimed);
        await check(run, picks);
      },
    ),
    options,
  );

afterEach(() => vi.restoreAllMocks());

test('no timing changes a count, and the cycles of the parts, the cores and the records all add up', () =>
  forAll(async ({ untimed, config, trace }) => {
    const [plain, timed] = [await simulate(untimed, trace), await simulate(config, trace)];
    const countsOf = ({ report, log }) => ({
      ...report,
      timing: null,
      cores: report.cores.map((core) => ({ ...core, cycles: null, memoryCycles: null })),
      log: log.map((entry) => ({ ...entry, cycles: null })),
    });
    expect(countsOf(timed)).toEqual(countsOf(plain));
    const { timing, cores } = timed.report;
    expect(total(timing.parts.map(({ cycles }) => cycles))).toBe(timing.memoryCycles);
    expect(total(cores.map(({ memoryCycles }) => memoryCycles))).toBeCloseTo(timing.memoryCycles, 6);
    expect(total(timed.log.map(({ cycles, warmup }) => (warmup ? 0 : cycles)))).toBeCloseTo(timing.memoryCycles, 6);
  }));

test('no bus or bank is ever booked twice', { tags: ['slow'] }, async () => {
  let booked;
  let count = 0;
  function watch(owner, method, bookingOf) {
    const original = owner.prototype[method];
    vi.spyOn(owner.prototype, method).mockImplementation(function (...args) {
      const result = original.apply(this, args);
      const [which, start, length] = bookingOf(args, result);
      const earlier = booked.get(this) ?? [];
      expect(
        earlier.find(
          (other) => other.which === which && other.start < start + length && start < other.end && length > 0,
        ),
      ).toBeUndefined();
      if (length > 0) booked.set(this, [...earlier.slice(-60), { which, start, end: start + length }]);
      count++;
      return result;
    });
  }
  watch(SerialResources, 'book', ([which, , length], start) => [which, start, length]);
  watch(Bookings, 'book', ([start, length]) => [0, start, length]);
  watch(Channel, 'issue', (args) => args);
  await forAll(({ config, trace }) => ((booked = new Map()), reportOf(config, trace)), { numRuns: 100 });
  expect(count).toBeGreaterThan(10_000);
});

const readsOnly = loopsOf(
  accessRecord.map((record) => ({ ...record, operation: record.operation === 'fetch' ? 'fetch' : 'read' })),
);

test('for reads with no prefetch, a window of 1 agrees with blocking', () =>
  fc.assert(
    fc.asyncProperty(
      configsOf(equippedSettings()),
      readsOnly,
      fc.option(timings),
      mostly({}, TLBS),
      async (drawn, records, timing, translation) => {
        const config = { ...(timing ? withTimings(drawn, timing) : drawn), ...translation };
        const timesUnder = async (core) => {
          const { log, report } = await simulate(
            { ...config, core: { ...config.core, ...core } },
            records.map(nativeLine),
          );
          return [log.map(({ cycles }) => cycles), expect.closeTo(report.timing.cycles, 6), report.timing.cycles];
        };
        const [overlapped, blocking] = [
          await timesUnder({ model: 'overlapped', window: 1 }),
          await timesUnder({ model: 'blocking' }),
        ];
        expect([overlapped[0], overlapped[2]]).toEqual(blocking.slice(0, 2));
      },
    ),
  ));

test('with nothing to wait for, the scheduler gives each record the cost of the reference model', () =>
  fc.assert(
    fc.asyncProperty(
      configsOf(equippedSettings(nextLine, stream)),
      traces,
      oneOf('blocking', 'overlapped'),
      async (config, records, model) => {
        fc.pre(model === 'blocking' || Object.values(config.caches).every(({ prefetch }) => prefetch === 'none'));
        const scheduled = {
          ...config,
          core: { model, window: 1 },
          memory: { ...config.memory, banks: 1, bankBusy: 0 },
        };
        const [{ log, report }, expected] = [
          await simulate(scheduled, records.map(nativeLine)),
          referenceRun(config, records),
        ];
        expect(log.map(({ cycles }) => cycles)).toEqual(expected.log.map(({ cycles }) => cycles));
        expect(report.timing).toMatchObject(expected.report.timing);
      },
    ),
    { numRuns: 150 },
  ));

test('times do not depend on how the trace is cut up or watched, and a replay finds the same', () =>
  forAll(
    async ({ config, trace }, picks) => {
      fc.pre(trace.length > 0 && !(config.cores > 8));
      const { log, report } = await simulate(config, trace);
      const inspected = await inspect(config, trace, { plan: { interval: 1, budgetBytes: 1e9 }, batchLength: 16 });
      expect([inspected.report.timing, (await reportOf(config, trace)).timing]).toEqual([report.timing, report.timing]);
      expect(total(inspected.cycleColumns.flatMap(({ cycles }) => cycles))).toBeCloseTo(report.timing.memoryCycles, 6);
      expect(total(inspected.cycleColumns.map(({ elapsed }) => elapsed))).toBeCloseTo(report.timing.cycles, 6);
      for (const line of picks.map((pick) => 1 + (pick % trace.length))) {
        const { cycles, steps, omittedSteps } = inspected.queries.explain({ line });
        const row = inspected.queries.waterfall({ line }).find((each) => each.line === line);
        const sums = [
          total(row.spans.map((span) => span.cycles)),
          omittedSteps > 0 ? cycles : total(steps.map((step) => step.cycles)),
        ];
        expect([cycles, row.cycles, inspected.queries.lineViews({ lines: [line] })[0].cycles, ...sums]).toEqual(
          Array(5).fill(expect.closeTo(log[line - 1].cycles, 6)),
        );
        expect(row.spans.filter(({ part }) => part < 0)).toEqual([]);
      }
    },
    { numRuns: 80 },
  ));

test('so it is when one core runs far ahead of another', async () => {
  const config = {
    cores: 3,
    caches: { L1: { sets: 4, mshrs: 2 }, L2: { sets: 16, shared: true, banks: 2, latency: 4 } },
    memory: { dram: { bank: 5, data: 2 } },
    core: { model: 'overlapped' },
    warmup: 9000,
  };
  const trace = Array.from({ length: 60_000 }, (_, step) =>
    step % 2 ? '0 R 0' : `${step < 40_000 ? 1 : 2} W ${((step * 7919) % 6400).toString(16)}`,
  );
  const { log, report } = await simulate(config, trace);
  const inspected = await inspect(config, trace, { plan: { interval: 3, budgetBytes: 1e9 }, batchLength: 3001 });
  expect(inspected.report.timing).toEqual(report.timing);
  for (const line of [59_999, 8999, 30_001, 41_003])
    expect(inspected.queries.explain({ line }).cycles).toBe(log[line - 1].cycles);
});
