import { describe, expect, test } from 'vitest';
import { explanationText } from '../../src/inspect/explain/text';
import { hex, inspect, reads, reportOf, simulate } from '../support/run.mjs';

const machine = (L1, core, rest) => ({
  traceFormat: 'native',
  caches: { L1: { sets: 64, ways: 8, latency: 2, ...L1 }, ...rest?.caches },
  core: { model: 'overlapped', window: 64, ...core },
  ...(rest && Object.fromEntries(Object.entries(rest).filter(([key]) => key !== 'caches'))),
});
const BLOCKING = { model: 'blocking' };
const distinct = (count) => reads(...Array.from({ length: count }, (_, line) => 64 * line));
const cyclesOf = async (...args) => (await simulate(...args)).log.map(({ cycles }) => cycles);
const partsOf = ({ timing }) => Object.fromEntries(timing.parts.map(({ name, cycles }) => [name, cycles]));

test.each([
  [12, 1],
  [12, 4],
  [13, 4],
  [10, 16],
  [40, 8],
])('%i independent misses with %i MSHRs go in waves', async (misses, mshrs) => {
  const { timing } = await reportOf(machine({ mshrs }), distinct(misses));
  expect(timing.cycles).toBe(2 + 100 * Math.ceil(misses / mshrs) + ((misses - 1) % mshrs));
  expect(timing.waits.L1.mshrStalls).toBe(Math.max(0, misses - mshrs));
});

test.each([1, 3, 12])('a window of %i lets as many misses overlap', async (window) => {
  expect((await reportOf(machine({}, { window }), distinct(12))).timing.cycles).toBe((102 * 12) / window + window - 1);
});

test('hits start one a cycle, and go on under a miss', async () => {
  const report = await reportOf(machine({}, {}, { warmup: 1 }), [...reads(0, 64), ...Array(500).fill('R 0')]);
  expect(report.timing).toMatchObject({ cycles: 500 + 2, memoryCycles: 102 + 500 * 2 });
});

test('a second access to a line in flight joins the first, and takes no MSHR', async () => {
  const { log, report } = await simulate(machine({ mshrs: 2 }), reads(0, 8, 16, 64));
  expect(log.map(({ outcome, cycles }) => `${outcome} ${cycles}`)).toEqual([
    'cold 102',
    'hit 101',
    'hit 100',
    'cold 102',
  ]);
  expect([report.timing.waits.L1.merges, partsOf(report)['lines in flight']]).toEqual([2, 99 + 98]);
});

test('accesses to one bank take turns, and those to different banks do not', async () => {
  const warm = (trace) =>
    cyclesOf(machine({ latency: 4, banks: 2 }, {}, { warmup: 3 }), [...reads(0, 64, 128), ...trace]);
  expect((await warm(reads(0, 128, 0))).slice(3)).toEqual([4, 7, 10]);
  expect((await warm(reads(0, 64))).slice(3)).toEqual([4, 4]);
});

test.each([
  ['instructions', [101, 300, 199]],
  ['data', [101, 200, 299]],
  ['oldest', [101, 200, 299]],
])('an arbiter for %s serves one request at a time', async (arbiter, cycles) => {
  expect(await cyclesOf(machine({ latency: 1 }, {}, { memory: { arbiter } }), ['R 0', 'R 40', 'I 80'])).toEqual(cycles);
});

describe('a bus of 8 B under 64 B lines', () => {
  const withBus = (bus, core) => machine({}, core, { memory: { bus } });

  test('adds 8 cycles to a miss, and carries one line at a time', async () => {
    expect(await cyclesOf(withBus(8), distinct(3))).toEqual([110, 117, 124]);
  });

  test('lets a record go on after its own word, while the next waits for the whole line', async () => {
    expect(await cyclesOf(withBus({ width: 8, criticalWordFirst: true }, BLOCKING), ['R 20 16', 'R 0', 'R 0'])).toEqual(
      [104, 6, 2],
    );
  });
});

describe('a write buffer', () => {
  const direct = (writeBuffer, more) =>
    machine({ sets: 1, ways: 1, writeBuffer, ...more }, BLOCKING, { memory: { writeLatency: 250 } });

  test('hides a write-back', async () => {
    const trace = ['W 0', 'R 40', 'R 80'];
    expect([await cyclesOf(direct(0), trace), await cyclesOf(direct(1), trace)]).toEqual([
      [102, 352, 102],
      [102, 102, 102],
    ]);
  });

  test('stalls the core only when it is full', async () => {
    // The first write-back goes down from cycle 204 to 454; the second is ready at 306.
    const { log, report } = await simulate(direct(1), ['W 0', 'W 40', 'W 80']);
    expect([log[2].cycles, partsOf(report)['full buffers']]).toEqual([102 + 148, 148]);
    expect(await cyclesOf(direct(2), ['W 0', 'W 40', 'W 80'])).toEqual([102, 102, 102]);
  });

  test('serves a read of a line that waits in it', async () => {
    const { log, report } = await simulate(direct(2), ['W 0', 'R 40', 'R 0']);
    expect([log[2].cycles, report.timing.waits.L1.bufferHits]).toEqual([2, 1]);
    expect(await cyclesOf(direct(2, { write: 'through', writeAllocate: false }), ['W 0 8', 'R 0 8', 'R 80 8'])).toEqual(
      [2, 2, 102],
    );
  });

  test('lets a read go first', async () => {
    const config = machine({ sets: 1, ways: 1, writeBuffer: 1 }, BLOCKING, {
      rules: 'classroom',
      memory: { arbiter: 'oldest' },
    });
    expect(await cyclesOf(config, ['W 0', 'R 40', 'R 80'])).toEqual([102, 102, 200]);
  });
});

test('a store buffer takes writes in a cycle each until it is full', async () => {
  expect(await cyclesOf(machine({}, { ...BLOCKING, storeBuffer: 2 }), ['W 0', 'W 40', 'W 80', 'R c0'])).toEqual([
    1, 1, 101, 102,
  ]);
});

describe('a prefetch', () => {
  const next = (more, core) =>
    machine({ prefetch: { kind: 'next-line', trigger: 'tagged' }, ...more }, { window: 1, ...core });

  test('that has not arrived is waited for, except under blocking', async () => {
    const { log, report } = await simulate(next(), distinct(3));
    expect(log.map(({ outcome, cycles }) => `${outcome} ${cycles}`)).toEqual(['cold 102', 'hit 2', 'hit 100']);
    expect([report.timing.waits.L1.latePrefetches, partsOf(report)['late prefetches']]).toEqual([1, 98]);
    expect(await cyclesOf(next({}, BLOCKING), distinct(3))).toEqual([102, 2, 2]);
  });

  test('takes an MSHR after its own miss, and before the next', async () => {
    expect(await cyclesOf(next({ mshrs: 1 }), reads(0, 0x1000))).toEqual([102, 200]);
  });
});

describe('cores', () => {
  const L2 = { sets: 64, ways: 8, latency: 10, shared: true };
  const twoCores = (more) => machine({}, { window: 1 }, { cores: 2, caches: { L2: { ...L2, ...more } } });
  const own = (core) => Array.from({ length: 5 }, (_, line) => `${core} R ${hex(0x10000 * core + 64 * line)}`);

  test('run side by side, even if the trace has one after the other', async () => {
    expect((await reportOf(twoCores(), [...own(0), ...own(1)])).cores.map(({ cycles }) => cycles)).toEqual([560, 560]);
  });

  test('contend for the MSHRs of a shared level', async () => {
    expect((await reportOf(twoCores({ mshrs: 1 }), [...own(0), ...own(1)])).cores.map(({ cycles }) => cycles)).toEqual([
      912, 1012,
    ]);
  });
});

test("a part counts its latency in its own clock, and the report gives the core's cycles and nanoseconds", async () => {
  const config = machine(
    { latency: 1, clock: '1.5 GHz' },
    { clock: '1 GHz' },
    { memory: { latency: 10, clock: '2.5 ns' } },
  );
  for (const core of [BLOCKING, { window: 1 }]) {
    const { timing } = await reportOf({ ...config, core: { ...config.core, ...core } }, reads(0, 0, 0));
    expect(timing).toMatchObject({
      cycles: 27,
      nanoseconds: 27,
      clock: 1e9,
      bandwidth: { gigabytesPerSecond: 64 / 27 },
    });
  }
});

test('an explanation says what a record waited for, and the waterfall when', async () => {
  const { queries } = await inspect(machine({ mshrs: 1 }, {}, { memory: { dram: {} } }), reads(0, 0x10000, 0x10008));
  expect(explanationText(queries.explain({ line: 2 }))).toMatch(
    /· 601 cycles.*\+2 {2}L1: read .*\+249 {2}It waits for a free MSHR in L1\n +\+350 {2}Memory supplies 64 B at 0x10000: a row conflict in bank 0/s,
  );
  expect(explanationText(queries.explain({ line: 3 }))).toMatch(
    /hits in set 0, way 1\n +\+598 {2}It waits for the line/,
  );
  expect(
    queries.waterfall({ line: 2 }).map(({ label, start, spans }) => [label, start, spans.map(({ cycles }) => cycles)]),
  ).toEqual([
    ['R 0x0', 0, [2, 250]],
    ['R 0x10000', 1, [2, 249, 350]],
    ['R 0x10008', 2, [2, 598]],
  ]);
});
