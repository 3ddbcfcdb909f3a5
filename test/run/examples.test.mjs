import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GENERATED_FILES } from '../../scripts/generated-files.mjs';
import { reportOf } from '../support/run.mjs';

const read = (file) => readFileSync(`examples/${file}`, 'utf8');

/** Runs an example, after the edit that its comment suggests. */
const run = (name, from = '', to = '') =>
  reportOf(read(`${name}.hitmap.yaml`).replace(from, to), read(`${name}.trace`));

test.each(Object.keys(GENERATED_FILES))('%s is what npm run generate writes', (file) => {
  expect(readFileSync(file, 'utf8')).toBe(GENERATED_FILES[file]);
});

test('a second way leaves one cold miss for each of 2 × 2 KiB / 32 B lines', async () => {
  expect((await run('conflict')).caches.L1D.classes).toMatchObject({ cold: 128, conflict: 384 });
  expect((await run('conflict', 'ways: 1', 'ways: 2')).caches.L1D).toMatchObject({
    misses: 128,
    classes: { cold: 128 },
  });
});

test('row order misses once in 8 elements and column order always, until the matrix fits', async () => {
  expect((await run('rows-and-columns')).regions).toMatchObject({
    'by-rows': { misses: 128 },
    'by-columns': { misses: 1024 },
  });
  expect((await run('rows-and-columns', 'size: 1 KiB', 'size: 8 KiB')).regions['by-columns'].misses).toBe(128);
});

test('packed counters miss on every add after the first round, and padded ones only once each', async () => {
  const { regions } = await run('false-sharing');
  expect(regions).toMatchObject({ packed: { misses: 128, sharing: { true: 0, false: 124 } }, padded: { misses: 4 } });
});

test("the consumer's 5 lines are true sharing in 7 later rounds; MOESI saves the write-backs and Dragon the misses", async () => {
  expect((await run('producer-consumer')).caches.L1D).toMatchObject({
    sharing: { true: 35, false: 0 },
    writebacks: 40,
  });
  expect((await run('producer-consumer', 'coherence: mesi', 'coherence: moesi')).caches.L1D.writebacks).toBe(0);
  expect((await run('producer-consumer', 'coherence: mesi', 'coherence: dragon')).caches.L1D.misses).toBe(10);
});

test('an inclusive L2 evicts the hot line every 16 table reads, and with an exclusive one all 21 lines fit', async () => {
  expect((await run('inclusion')).caches.L1D.classes.inclusion).toBe(14);
  expect(await run('inclusion', ': inclusive', ': exclusive')).toMatchObject({
    memory: { reads: 21 },
    caches: { L1D: { classes: { inclusion: 0 } } },
  });
});

test('only the working set larger than L1 has capacity misses: 64 lines in each of three later passes', async () => {
  expect((await run('working-set')).caches.L1D.classes).toMatchObject({ cold: 64, capacity: 192, conflict: 0 });
  expect((await run('working-set', 'size: 2 KiB', 'size: 4 KiB')).caches.L1D.misses).toBe(64);
});

test('next-line removes 31 of the 32 misses in order and none at a stride, where a stride prefetcher leaves 3', async () => {
  expect((await run('prefetch')).regions).toMatchObject({ array: { misses: 1 }, records: { misses: 128 } });
  expect((await run('prefetch', 'kind: next-line', 'kind: stride')).regions).toMatchObject({
    array: { misses: 1 },
    records: { misses: 3 },
  });
});

test('on five lines in four ways LRU always misses, and opt once in four', async () => {
  expect((await run('replacement')).caches.L1D.misses).toBe(200);
  expect((await run('replacement', 'replacement: lru', 'replacement: opt')).caches.L1D.misses).toBe(4 + 196 / 4);
});

test('48 pages always miss in 32 entries, and are all in one large page', async () => {
  expect(await run('tlb')).toMatchObject({ caches: { L1D: { misses: 48 } }, pageWalks: { walks: 288 } });
  expect((await run('tlb', 'page: 4 KiB', 'page: 2 MiB')).pageWalks.walks).toBe(1);
});

test('in order, every read after the first of a bank is a row conflict; FR-FCFS makes most of them row hits', async () => {
  const [inOrder, reordered] = [await run('dram'), await run('dram', 'scheduler: fcfs', 'scheduler: fr-fcfs')];
  expect(inOrder.timing.dram).toMatchObject({ closedRows: 4, rowConflicts: 188, rowHits: 0 });
  expect(reordered.timing.dram.rowHits).toBeGreaterThan(96);
  expect(reordered.timing.cycles).toBeLessThan(0.6 * inOrder.timing.cycles);
});

test.each(readdirSync('examples').filter((file) => file.endsWith('.yaml')))(
  '%s runs its own trace with no warning',
  async (file) => {
    const [, trace] = /^trace: (.*)$/m.exec(read(file));
    expect(trace.replace(/\.(trace|mempath)$/, '.hitmap.yaml')).toBe(file);
    expect(await reportOf(read(file), read(trace))).toMatchObject({
      warnings: [],
      trace: { skipped: 0, passedOver: 0 },
    });
  },
);

test('the program adds up its words, and gshare learns the branch that bimodal cannot', async () => {
  const [bimodal, gshare] = await Promise.all(
    ['bimodal', 'gshare'].map((name) =>
      reportOf(read('pipeline.hitmap.yaml').replace('r: bimodal', `r: ${name}`), read('pipeline.mempath')),
    ),
  );
  // The first 32 even numbers, and the squares of the first 32 odd ones.
  expect(bimodal.program.a0).toBe(32 * 33 + (32 * 63 * 65) / 3);
  expect(gshare.timing.pipeline.branches.mispredicts).toBeLessThan(bimodal.timing.pipeline.branches.mispredicts / 2);
});
