import fc from 'fast-check';
import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { State } from '../../src/engine/coherence/protocol';
import { Counter } from '../../src/engine/counters';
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

function checkCoherence({ caches, coherence }, held) {
  const { directory } = coherence.interconnect;
  const { lineSize, domains } = coherence;
  for (let start = 0; start < 160; start += lineSize) {
    const entry = directory.find(0, start);
    const holds = (cache) =>
      cache.parts.prefetch?.buffersAny(0, start, lineSize) ||
      [...held.get(cache).keys()].some((address) => address >= start && address < start + lineSize);
    const holders = caches.filter((cache) => cache.parts.coherence.domain && holds(cache));
    const states = domains.map(({ index }) => directory.stateOf(entry, index));
    const expected = domains.map((domain) => holders.some((cache) => cache.parts.coherence.domain === domain));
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
          if (hierarchy.coherence) checkCoherence(hierarchy, held);
          for (const { counters, parts } of hierarchy.caches) {
            assert.equal(
              counters[Counter.PrefetchFills],
              counters[Counter.UsefulPrefetches] +
                counters[Counter.UnusedPrefetches] +
                (parts.prefetch?.countResident() ?? 0),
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
          const { simulator, step } = await startStepping(config);
          const tracker = new DataTracker(simulator);
          for (const { core, operation, address, size } of onCores(records, config.cores)) {
            // Code is kept apart from data: a core's instruction cache does not see its own writes.
            const start = address + (operation === 'fetch' ? 4096n : 0n);
            tracker.run({ core, operation, address: start, size: Math.min(size, 8 - Number(start % 8n)) }, step);
            expect(tracker.staleReads).toEqual([]);
          }
          tracker.run({ core: 0, operation: 'flush', address: 0n, size: 0 }, step);
          expect([...tracker.latest].filter(([byte, version]) => tracker.memoryBytes.get(byte) !== version)).toEqual(
            [],
          );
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
