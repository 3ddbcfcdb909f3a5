import fc from 'fast-check';
import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { State } from '../../src/engine/coherence/protocol';
import { Counter } from '../../src/engine/codes/counters';
import { nativeLine } from '../support/arbitraries.mjs';
import { DataTracker } from '../support/data-tracker.mjs';
import { inspect, reportOf } from '../support/run.mjs';
import { covers, isUnder, linesOf, startStepping } from '../support/stepping.mjs';
import { equippedTopologies, onCores, sharedTraces, skipIfRefused, topologies } from '../support/topologies.mjs';

const ALL_OPERATIONS = [
  ...Array(8).fill(['read', 'read', 'write', 'write', 'fetch', 'modify']).flat(),
  'flush',
  'invalidate',
];
const total = (values) => values.reduce((sum, value) => sum + value, 0);

function checkInclusion(caches, held) {
  for (const lower of caches.filter(({ spec }) => spec.inclusion === 'inclusive' || spec.inclusion === 'exclusive')) {
    for (const upper of caches.filter((cache) => isUnder(lower, cache))) {
      for (const address of held.get(upper).keys()) {
        const isBelow = held.get(lower).has(address & -lower.spec.line);
        assert.equal(
          isBelow,
          lower.spec.inclusion === 'inclusive',
          `${lower.spec.inclusion} ${lower.spec.name}, line ${address}`,
        );
      }
    }
  }
}

function checkCoherence({ caches, coherence }) {
  const { lineSize, domains } = coherence;
  for (let start = 0; start < 160; start += lineSize) {
    const holders = caches.filter((cache) => cache.domain && cache.holdsAny(0, start, lineSize));
    const states = domains.map((domain) => coherence.stateIn(domain, 0, start));
    const expected = domains.map((domain) => holders.some((cache) => cache.domain === domain));
    assert.deepEqual(
      states.map((state) => state !== State.I),
      expected,
      `the directory equals the caches, line ${start}`,
    );

    const writer = domains.find(({ index }) => states[index] === State.M || states[index] === State.E);
    assert.ok(
      !writer || holders.every((cache) => covers(cache, writer.firstCore)),
      `one writer or many readers, line ${start}`,
    );
  }
}

async function checkData(config, records) {
  const { simulator, step } = await startStepping(config);
  const tracker = new DataTracker(simulator);
  for (const { core, operation, address, size } of records) {
    // Code is kept apart from data: a core's instruction cache does not see its own writes.
    const start = address + (operation === 'fetch' ? 4096n : 0n);
    tracker.run({ core, operation, address: start, size: Math.min(size, 8 - Number(start % 8n)) }, step);
    expect(tracker.staleReads).toEqual([]);
  }
  tracker.run({ core: 0, operation: 'flush', address: 0n, size: 0 }, step);
  expect([...tracker.latest].filter(([byte, version]) => tracker.memoryBytes.get(byte) !== version)).toEqual([]);
}

test("a write-back that a stream buffer's own fetch causes does not hit in the entry that is being filled", async () => {
  const stream = { kind: 'stream', buffers: 1, depth: 1 };
  const L2 = { sets: 3, ways: 1, line: 8, writeAllocate: false, prefetch: stream, shared: 2 };
  const caches = {
    L1: { sets: 1, ways: 1, line: 8, subblock: 2, prefetch: { kind: 'stride', entries: 1 } },
    L2I: L2,
    L2D: L2,
    L3: { sets: 1, ways: 1, line: 8, prefetch: stream, shared: 2 },
  };
  const accesses = [
    [2, 'read', 16, 4],
    [0, 'read', 0, 1],
    [0, 'write', 8, 4],
    [2, 'write', 28, 4],
    [1, 'read', 0, 4],
    [1, 'write', 24, 4],
    [2, 'read', 80, 4],
    [0, 'read', 0, 4],
  ];
  const records = accesses.map(([core, operation, address, size]) => ({
    core,
    operation,
    address: BigInt(address),
    size,
  }));
  await checkData({ cores: 4, coherence: { protocol: 'dragon' }, caches }, records);
});

describe.each([
  ['plain caches', topologies],
  ['caches with every mechanism', equippedTopologies],
])('%s', (_, machines) => {
  test('after every record, inclusion and exclusion hold, the directory is exact, a writer is alone, and classes and prefetches add up', () =>
    fc.assert(
      fc.asyncProperty(machines, sharedTraces(...ALL_OPERATIONS), async (config, records) => {
        await skipIfRefused(config);
        const { hierarchy, step } = await startStepping(config);
        for (const record of onCores(records, config.cores)) {
          step(record);
          const held = new Map(hierarchy.caches.map((cache) => [cache, linesOf(cache)]));
          checkInclusion(hierarchy.caches, held);
          if (hierarchy.coherence) checkCoherence(hierarchy);
          for (const { counters, residentPrefetches } of hierarchy.caches) {
            assert.equal(
              counters[Counter.PrefetchFills],
              counters[Counter.UsefulPrefetches] + counters[Counter.UnusedPrefetches] + residentPrefetches,
            );
            assert.equal(
              total(counters.slice(Counter.Classes + 1, Counter.Evictions)),
              total(counters.slice(Counter.Misses, Counter.Misses + 3)),
            );
          }
        }
      }),
    ));

  test('every read sees the latest write, and no dirty data is lost', () =>
    fc.assert(
      fc.asyncProperty(
        machines,
        sharedTraces('read', 'write', 'read', 'write', 'read', 'write', 'fetch', 'flush'),
        async (config, records) => {
          await skipIfRefused(config);
          await checkData(config, onCores(records, config.cores));
        },
      ),
    ));

  test('snooping and a directory, observed or not, give the same hits, misses and cycles', () =>
    fc.assert(
      fc.asyncProperty(machines, sharedTraces(...ALL_OPERATIONS), async (config, records) => {
        await skipIfRefused(config);
        const trace = onCores(records, config.cores).map(nativeLine);
        const by = (way) => ({ ...config, coherence: { ...config.coherence, by: way } });
        const [snooped, { report }] = [await reportOf(by('snooping'), trace), await inspect(by('directory'), trace)];
        expect({ ...report, coherence: report.coherence?.transitions }).toEqual({
          ...snooped,
          coherence: snooped.coherence?.transitions,
        });
      }),
    ));
});
