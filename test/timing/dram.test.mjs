import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Bookings } from '../../src/timing/dram/bookings';
import { Channel } from '../../src/timing/dram/channel';
import { oneOf } from '../support/arbitraries.mjs';
import { referenceDram } from '../support/reference-dram.mjs';
import { hex, load, problemsOf, reads, simulate } from '../support/run.mjs';
import { drams } from '../support/timings.mjs';

/** Every record misses, and reaches DRAM as it starts. */
const bare = (dram, core, memory) => ({
  traceFormat: 'native',
  caches: { L1: { sets: 1, line: 16, latency: 0 } },
  memory: { dram: { interleave: 32, burst: 32, ...dram }, ...memory },
  core,
});
const OVERLAPPED = { model: 'overlapped', window: 64 };
const cyclesOf = async (...args) => (await simulate(...args)).log.map(({ cycles }) => cycles);
const at = (bank, row, column = 0) => 0x10000 * row + 0x100 * column + 32 * bank;

afterEach(() => vi.restoreAllMocks());

test("a request to a closed row books the cycles of the ETH lab's example", async () => {
  const [book, issue] = [vi.spyOn(Bookings.prototype, 'book'), vi.spyOn(Channel.prototype, 'issue')];
  await simulate(bare(), reads(0));
  const [{ commandBus, dataBus }] = issue.mock.contexts;
  const cyclesOn = (bus) =>
    book.mock.calls
      .filter((_, call) => book.mock.contexts[call] === bus)
      .map(([start, length]) => [start, start + length - 1]);
  expect(cyclesOn(commandBus)).toEqual([
    [0, 3],
    [100, 103],
  ]);
  expect(cyclesOn(dataBus)).toEqual([[200, 249]]);
  expect(issue.mock.calls.map(([bank, start, length]) => [bank, start, start + length - 1])).toEqual([
    [0, 0, 99],
    [0, 100, 199],
  ]);
});

test('a closed row takes two commands, a hit one and a conflict three; address bits over 31 are no part of the row', async () => {
  const trace = reads(at(0, 0), at(0, 0, 1), at(0, 1), at(1, 1), 2 ** 32 + at(1, 1, 1));
  const { log, report } = await simulate(bare({ rows: 65536 }), trace);
  expect(log.map(({ cycles }) => cycles)).toEqual([250, 150, 350, 250, 150]);
  expect(report.timing.dram.banks.slice(0, 2)).toMatchObject([
    { rowHits: 1, closedRows: 1, rowConflicts: 1 },
    { rowHits: 1, closedRows: 1, rowConflicts: 0 },
  ]);
  expect((await cyclesOf(bare(), trace)).at(-1)).toBe(350);
});

test('a younger row hit overtakes an older conflict under FR-FCFS, and not under FCFS', async () => {
  const trace = reads(at(0, 0), at(0, 1), at(0, 0, 1));
  const endsUnder = async (scheduler) =>
    (await cyclesOf(bare({ scheduler }, OVERLAPPED), trace)).map((cycles, start) => start + cycles);
  expect(await endsUnder('fr-fcfs')).toEqual([250, 300 + 350, 200 + 150]);
  expect(await endsUnder('fcfs')).toEqual([250, 200 + 350, 500 + 350]);
});

test('eight banks work at once, and deliver a line each 50 cycles as far as the command bus lets them', async () => {
  const ends = (
    await cyclesOf(bare({ command: 0 }, OVERLAPPED), reads(...[0, 1, 2, 3, 4, 5, 6, 7].map((bank) => at(bank, 0))))
  ).map((cycles, start) => start + cycles);
  expect(ends).toEqual([250, 300, 350, 400, 450, 500, 550, 600]);
});

test('a closed page has no hits or conflicts, and the next request waits for the precharge', async () => {
  const { log, report } = await simulate(bare({ page: 'closed' }), reads(at(0, 0), at(0, 0, 1), at(1, 0)));
  expect(log.map(({ cycles }) => cycles)).toEqual([250, 50 + 250, 250]);
  expect(report.timing.dram).toMatchObject({ closedRows: 3, rowHits: 0 });
});

test('write-backs are DRAM traffic', async () => {
  const { log, report } = await simulate(bare(), [`W ${hex(at(0, 0))}`, `R ${hex(at(0, 1))}`]);
  expect([log[1].cycles, report.timing.dram.rowConflicts]).toEqual([350 + 350, 2]);
});

test('a billion idle cycles of refreshes are all counted, and leave the row closed', async () => {
  const config = {
    ...bare({ refresh: { every: 1000, takes: 100 } }),
    caches: { L1: { sets: 1, line: 16, missLatency: 0, latency: 999_999_550 } },
  };
  const { log, report } = await simulate(config, reads(0, 0, 16));
  expect(log[2].cycles).toBe(250);
  expect(report.timing.dram).toMatchObject({
    refreshes: 1_000_000,
    closedRows: 2,
    banks: Array(8).fill({ refreshes: 125_000 }),
  });
});

test('each request ends when it does in a cycle-by-cycle model', () =>
  fc.assert(
    fc.asyncProperty(
      drams,
      fc.uniqueArray(fc.noBias(fc.nat(90)), { maxLength: 24, size: 'max' }),
      oneOf(1, 3, 9),
      async (dram, lines, period) => {
        // The core starts a record each `period` of the DRAM's cycles.
        const config = bare(dram, { ...OVERLAPPED, clock: '1 MHz' }, { clock: `${period} MHz` });
        config.caches.L1.latency = 1;
        const requests = lines.map((line, index) => ({
          arrival: (index + 1) * period,
          address: 16 * line,
          isFetch: false,
        }));
        const ends = (await cyclesOf(config, reads(...requests.map(({ address }) => address)))).map((cycles, start) =>
          Math.round((start + cycles) * period),
        );
        expect(ends).toEqual(referenceDram(dram, requests));
      },
    ),
  ));

test('of two requests that arrive together, data goes before an instruction', async () => {
  const config = { ...bare({}, OVERLAPPED), cores: 2 };
  expect(await cyclesOf(config, [`0 I ${hex(at(0, 0))}`, `1 R ${hex(at(0, 0, 1))}`])).toEqual([350, 250]);
});

test('memory is quicker on the page that it used last', async () => {
  const config = { ...bare(), memory: { latency: 75, samePage: {} } };
  expect(await cyclesOf(config, reads(0x1000, 0x1ff0, 0x2000, 0x1000))).toEqual([75, 45, 75, 75]);
});

test.each([
  [{ dram: { banks: 6 } }, /power of two/],
  [{ dram: { interleave: '16 KiB' } }, /at most a row/],
  [{ dram: { refresh: { every: 10 } } }, /try 50 or more/],
  [{ dram: {}, samePage: {} }, /remove samePage/],
  [{ dram: {}, writeLatency: 5 }, /remove writeLatency/],
  [{ clock: '1 GHz' }, /it needs a clock too/],
  [{ clock: 3 }, /a frequency with its unit/],
])('memory of %j is refused', async (memory, message) => {
  expect(await problemsOf(load({ ...bare(), memory }))).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test('dram drops an inherited latency, and a latency over an inherited dram is refused', async () => {
  expect((await load({ extends: 'marss-riscv', memory: { dram: {} } })).config.machine.memory.samePage).toBeNull();
  expect(await problemsOf(load({ extends: 'eth-lab', memory: { latency: 1 } }))).toHaveLength(1);
  expect(await problemsOf(load({ extends: 'nehalem', core: { window: 4 } }))).toHaveLength(1);
});
