import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accessRecord, loopsOf, nativeLine, oneOf, POLICY_NAMES } from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { inspect, load, problemsOf, reads, reportOf, simulate } from '../support/run.mjs';

const config = (tlbs, rest) => ({ traceFormat: 'native', caches: { L1: { size: '32 KiB', ways: 8 } }, tlbs, ...rest });
const pages = (...numbers) => reads(...numbers.map((number) => 4096 * number));

test('a TLB misses as a cache of pages does in the reference model, and changes nothing in the caches', () =>
  fc.assert(
    fc.asyncProperty(
      loopsOf(accessRecord),
      oneOf(1, 2, 3),
      oneOf(1, 2, 4),
      oneOf(8, 32, 2 ** 30),
      oneOf(...POLICY_NAMES),
      async (records, sets, ways, page, replacement) => {
        const trace = records.map(nativeLine);
        const report = await reportOf(config({ TLB: { entries: sets * ways, ways, page, replacement } }), trace);
        const L1 = { sets, ways, line: page, replacement, seed: 1, level: 1, holds: 'both', latency: 0 };
        const rules = { evict: 'after-fetch', straddle: 'split', shadow: 'lru' };
        const asReads = records.map((record) => ({ ...record, operation: 'read' }));
        const { read, classes } = referenceRun({ caches: { L1 }, rules, memory: { latency: 0 }, warmup: 0 }, asReads)
          .report.caches.L1;
        expect(report.tlbs.TLB).toMatchObject({ ...read, classes });
        expect(report.pageWalks.walks).toBe(read.misses);
        expect(report.caches).toEqual((await reportOf(config(), trace)).caches);
      },
    ),
  ));

test('a second level adds its latency, and a miss there the walk', async () => {
  const tlbs = { ITLB: { entries: 1 }, DTLB: { entries: 1 }, STLB: { entries: 8, latency: 7 } };
  const { log, report } = await simulate(config(tlbs, { pageWalk: { latency: 40 }, memory: { latency: 0 } }), [
    ...pages(1, 1, 2, 1),
    'I 0x2000',
  ]);
  expect(log.map(({ tlb, cycles }) => [tlb, cycles])).toEqual([
    ['walk', 48],
    [undefined, 1],
    ['walk', 48],
    ['miss', 8],
    ['miss', 8],
  ]);
  expect(report.timing.parts.at(-1)).toEqual({ name: 'TLBs', cycles: 4 * 7 + 2 * 40 });
});

test('a walk reads an entry of each level through the caches, and eight neighbouring pages share a line', async () => {
  const { log, report } = await simulate(
    config({ DTLB: { entries: 1 } }, { pageWalk: { reads: 4 } }),
    pages(0x401, 0x407, 0x408),
  );
  expect(log.map(({ cycles }) => cycles)).toEqual([5 + 500, 5 + 100, 5 + 200]);
  expect(report).toMatchObject({
    trace: { records: 3, misses: 3 },
    caches: { L1: { accesses: 15 } },
    pageWalks: { walks: 3, reads: 12 },
  });
});

test('the entries that a walk reads are at the address over the span of each level', () =>
  fc.assert(
    fc.asyncProperty(fc.bigInt(0n, 2n ** 64n - 1n), oneOf(0n, 4n, 12n, 21n, 30n), async (address, pageBits) => {
      const tiny = { caches: { L1: { sets: 1, line: 8 } }, pageWalk: { reads: 5 } };
      const { log } = await simulate(
        config({ TLB: { entries: 1, page: 2 ** Number(pageBits) } }, tiny),
        reads(address),
      );
      const entryAt = (height) =>
        (0xf0n + height) * 2n ** 56n + ((8n * (address >> (pageBits + 9n * height))) % 2n ** 56n);
      expect(log[0].evicted.L1.map(BigInt)).toEqual([4n, 3n, 2n, 1n, 0n].map(entryAt));
    }),
    { numRuns: 100 },
  ));

test('each core has its own TLB unless it is shared', async () => {
  const tlbs = { DTLB: { entries: 4 }, L2TLB: { entries: 4, shared: true } };
  const report = await reportOf(config(tlbs, { cores: 2 }), ['0 R 1000', '1 R 1040']);
  expect(report.tlbs).toMatchObject({
    DTLB: { instances: [{ misses: 1 }, { misses: 1 }] },
    L2TLB: { hits: 1, misses: 1 },
  });
});

test("an explanation has the translation first, and its steps add up to the record's cost", async () => {
  const { queries } = await inspect(
    config({ DTLB: { entries: 1, latency: 2 } }, { pageWalk: { reads: 1, latency: 5 } }),
    pages(1, 2),
  );
  const { verdict, steps, cycles, splits } = queries.explain({ line: 2 });
  expect(verdict).toBe('TLB miss → walk · L1 miss (cold) → memory');
  expect(steps.slice(0, 5).map(({ text, cycles: cost }) => `${text} ${cost}`)).toEqual([
    'DTLB: page 0x2000 misses in set 0 (cold) 2',
    'The page table is walked for 0x2000 5',
    'L1: read of 0xf000000000000000 hits in set 0, way 0 1',
    'DTLB evicts page 0x1000 from set 0, way 0 0',
    'DTLB puts 0x2000 in set 0, way 0 0',
  ]);
  expect([cycles, splits.map(({ cache }) => cache)]).toEqual([109, ['DTLB', 'L1']]);
  expect(queries.stepView({ line: 2, cache: 1 }).contents.shown[0].ways).toMatchObject([
    { line: { address: '0x2000' }, touch: 'fill' },
  ]);
});

test.each([
  [config({ DTLB: { entries: 48, ways: 5 } }), '48 entries do not make whole sets of 5 ways; try 4 or 6 ways'],
  [config({ DTLB: { ways: 4 } }), 'DTLB needs a number of entries, as in "entries: 64"'],
  [config({ TLB: { entries: 4 }, DTLB: { entries: 4 } }), 'TLB already holds data at level 1; change level or holds'],
  [config(undefined, { pageWalk: { reads: 2 } }), expect.stringMatching(/^Only a TLB miss walks/)],
  [config({ L1: { entries: 4 } }), expect.stringMatching(/cannot name a TLB/)],
])('%j is refused', async (input, message) => {
  expect(await problemsOf(load(input))).toMatchObject([{ message }]);
});
