import fc from 'fast-check';
import { expect, test } from 'vitest';
import { explanationText } from '../../src/inspect/explain/text';
import { inspect, reportOf, simulate } from '../support/run.mjs';

const OVERLAPPED = { model: 'overlapped' };
const L1 = { size: '1k' };
const run = (config, trace) => simulate({ traceFormat: 'native', caches: { L1 }, ...config }, trace.split('; '));
const cyclesOf = async (...args) => (await run(...args)).log.map(({ cycles }) => cycles);

// A cache takes 1 cycle, memory 100 and a transfer 20.
test.each([
  ['behind a buffered store', { core: { storeBuffer: 4 } }, 'W 0 4; W 40 4; R 60 4', 202 - 2],
  ['behind the second line of a record', { core: OVERLAPPED }, 'R 3c 8; R 40', 202 - 1],
  ['from a victim cache', { core: OVERLAPPED, caches: { L1: { sets: 1, victim: 4 } } }, 'R 0; R 40; R 0', 101 - 2],
  [
    'behind a full MSHR',
    { core: OVERLAPPED, caches: { L1I: L1, L1D: { ...L1, mshrs: 1 }, L2: { size: '8k', latency: 10 } } },
    'R 1000; R 0; I 0',
    221 - 2,
  ],
  ['from another core', { cores: 2, core: OVERLAPPED }, '0 R 0; 1 R 0', 101 + 1 + 20],
  [
    'that another core has yet to ask for',
    {
      cores: 2,
      coherence: 'msi',
      core: { ...OVERLAPPED, window: 1 },
      caches: { L1, L2: { size: '8k', shared: true, latency: 10 } },
    },
    '0 R 40; 0 R 0; 1 R 0',
    222,
  ],
])('a line %s is not used before it has come', async (_, config, trace, cycles) => {
  expect((await cyclesOf(config, trace)).at(-1)).toBe(cycles);
});

test('whatever holds up the first read of a line, no other read of it ends before memory has answered', () => {
  const read = fc.record({ core: fc.nat(2), operation: fc.constantFrom('R', 'I'), line: fc.nat(5) });
  return fc.assert(
    fc.asyncProperty(
      fc.array(read, { minLength: 20, maxLength: 20 }),
      fc.constantFrom(1, 2, 16),
      fc.constantFrom('msi', 'mesi'),
      async (reads, window, coherence) => {
        const caches = { L1I: { sets: 1, mshrs: 1 }, L1D: { sets: 2, mshrs: 1 }, L2: { sets: 8, shared: true } };
        const trace = reads.map(({ core, operation, line }) => `C${core} ${operation} ${(64 * line).toString(16)}`);
        const { queries } = await inspect({ cores: 3, coherence, core: { ...OVERLAPPED, window }, caches }, trace);
        const ends = queries.waterfall({ line: 1 }).map(({ start, cycles }) => start + cycles);
        reads.forEach(({ line }, index) =>
          expect(ends[index]).toBeGreaterThanOrEqual(ends[reads.findIndex((first) => first.line === line)]),
        );
      },
    ),
    { numRuns: 100 },
  );
});

test("a store buffer serves a read of a store's own bytes", async () => {
  expect(await cyclesOf({ core: { storeBuffer: 4 } }, 'W 0 4; R 0 4; R 4 4')).toEqual([1, 1, 101 - 2]);
});

test('critical word first waits for every word that a record has bytes in, and helps no bus above that lacks it', async () => {
  const memory = { bus: { width: 4, criticalWordFirst: true } };
  expect(await cyclesOf({ memory }, 'R 2 4')).toEqual([1 + 100 + 2]);
  expect(await cyclesOf({ memory, caches: { L1, L2: { size: '8k', latency: 10, bus: 16 } } }, 'R 0 4')).toEqual([
    1 + 10 + 100 + 16 + 4,
  ]);
});

test('a victim crosses the bus of an exclusive cache, and a transfer between cores crosses none', async () => {
  const caches = { L1: { sets: 1 }, L2: { ...L1, inclusion: 'exclusive', bus: 8 } };
  expect(await cyclesOf({ caches }, 'W 0; W 40')).toEqual([102 + 8, 102 + 8 + 8]);
  expect(await cyclesOf({ cores: 2, memory: { bus: 8 } }, '0 R 0; 1 R 0')).toEqual([101 + 8, 21]);
});

test("a write keeps its own latency on the same page and in memory's banks", async () => {
  const caches = { L1: { ...L1, write: 'through', writeAllocate: false } };
  for (const keys of [{ samePage: {} }, { banks: 4 }])
    expect(await cyclesOf({ caches, memory: { writeLatency: 10, ...keys } }, 'W 0; W 4; W 8')).toEqual([11, 11, 11]);
});

test('bandwidth counts the time that buffers take to empty', async () => {
  const caches = { L1: { ...L1, write: 'through', writeAllocate: false, writeBuffer: 8 } };
  const { timing } = await reportOf({ caches, memory: { bus: 1 } }, ['W 0 8', 'W 40 8', 'W 80 8']);
  expect(timing.bandwidth.bytesPerCycle).toBe(24 / (1 + 3 * 108));
});

test('an explanation says when a write buffer served the read', async () => {
  const { queries } = await inspect({ caches: { L1: { sets: 1, writeBuffer: 2 } } }, ['W 0', 'W 40', 'R 0']);
  expect(explanationText(queries.explain({ line: 3 }))).toContain("L1's write buffer still has the data");
});
