import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../src/run/simulate';
import { nativeLine, POLICY_NAMES } from '../support/arbitraries.mjs';
import { load, sourceOf } from '../support/run.mjs';
import { equippedTopologies, onCores, sharedTraces, skipIfRefused, topologies } from '../support/topologies.mjs';

/** Hears nothing. While there is any tracer, every record takes a full access. */
const IDLE_TRACER = new Proxy({}, { get: () => () => {} });

/** Also counts the records that the filter left to a full access. */
async function run(config, trace, tracer = null) {
  let fullAccesses = 0;
  const { report } = await simulate((await load(config)).config, sourceOf(trace), {
    watch(simulation) {
      simulation.simulator.trace(tracer);
      simulation.observe({ afterSlice: ({ results }) => void (fullAccesses += results.listedCount) });
    },
  });
  return { report, fullAccesses };
}

const PASSES = 500;
const loop = (...records) => Array(PASSES).fill(records).flat();
const split = (settings) => ({
  L1I: { size: 1024, ways: 4, ...settings },
  L1D: { size: 1024, ways: 4, ...settings },
  L2: { size: 8192 },
});
const tlb = { entries: 4 };
const ONE_CORE = loop('I 0x1000 4', 'R 0x2000 4', 'I 0x1004 4', 'W 0x2008 4');

test.each([
  ...POLICY_NAMES.filter((name) => name !== 'opt').map((replacement) => [
    replacement,
    { caches: split({ replacement }) },
    ONE_CORE,
  ]),
  ['write-through', { caches: split({ write: 'through' }) }, loop('I 0x1000 4', 'R 0x2000 4')],
  ['a tagged prefetcher', { caches: split({ prefetch: { kind: 'next-line', trigger: 'tagged' } }) }, ONE_CORE],
  ['TLBs', { caches: split(), tlbs: { ITLB: tlb, DTLB: tlb } }, ONE_CORE],
  ['a warm-up', { caches: split(), warmup: 10 }, ONE_CORE],
  ["Cachegrind's rules", { caches: split(), rules: 'cachegrind' }, ONE_CORE],
  ['inclusion', { caches: { ...split(), L2: { size: 8192, inclusion: 'inclusive' } } }, ONE_CORE],
  ['MESI', { cores: 2, caches: split() }, loop('0 W 0x2000 4', '1 W 0x3000 4', '0 R 0x4040 4', '1 R 0x4040 4')],
])('under %s, the filter takes the hits of a loop', async (_, config, trace) => {
  const [filtered, full] = [await run(config, trace), await run(config, trace, IDLE_TRACER)];
  expect(full.fullAccesses).toBe(trace.length);
  expect(filtered.fullAccesses).toBeLessThan(10);
  expect(filtered.report).toEqual(full.report);
});

test('the filter changes no figure', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(topologies, equippedTopologies),
      sharedTraces('read', 'read', 'write', 'fetch', 'modify'),
      async (config, records) => {
        await skipIfRefused(config);
        const trace = onCores(records, config.cores).map(nativeLine);
        expect((await run(config, trace)).report).toEqual((await run(config, trace, IDLE_TRACER)).report);
      },
    ),
  ));

test.each(['lru', 'bit-plru'])(
  'under %s, an address half the address space from a hot line is no hit on it',
  async (replacement) => {
    const trace = ['R 0x7fffffffffffffff 4', 'R 0x0 4', 'R 0x8000000000000040 4', 'R 0x40 4', 'R 0x800000000000003f 1'];
    const config = { caches: { L1: { sets: 1, ways: 1, line: 64, replacement } } };
    // The first record crosses a line. Each access is to another line than the last.
    expect((await run(config, trace)).report.caches.L1).toMatchObject({ accesses: 6, misses: 6 });
  },
);

test('writes to a modified line that another core has lost are deferred, and their bytes still decide its miss', async () => {
  const config = { cores: 2, caches: { L1: { size: 1024, line: 64 } } };
  // The first write takes the line from core 1. The later ones split the history's units of 8 bytes.
  const writes = ['0 W 0x0 8', '0 W 0x8 8', '0 W 0x14 4', '0 W 0x21 1'];
  const written = (byte) => byte < 0x10 || (byte >= 0x14 && byte < 0x18) || byte === 0x21;
  for (let byte = 0; byte < 0x28; byte++) {
    const mergedHits = [];
    const trace = ['1 R 0x0 1', ...writes, `1 R 0x${byte.toString(16)} 1`];
    const { report } = await simulate((await load(config)).config, sourceOf(trace), {
      watch: ({ simulator }) =>
        simulator.observe(simulator.instances[0][0], { onHits: (_set, _line, count) => mergedHits.push(count) }),
    });
    expect(mergedHits).toEqual([3]);
    expect(report.caches.L1.sharing).toEqual(written(byte) ? { true: 1, false: 0 } : { true: 0, false: 1 });
  }
});
