// The totals of regions and source lines, against sums over the reference model's log.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configs, mostly, nativeLine, traces } from '../support/arbitraries.mjs';
import { referenceRun } from '../support/reference-model.mjs';
import { hex, reportOf } from '../support/run.mjs';

const MISSES = ['cold', 'capacity', 'conflict'];
const isServed = ({ outcome }) => outcome === 'hit' || MISSES.includes(outcome);
const missesIn = (entries) => entries.filter(({ outcome }) => MISSES.includes(outcome)).length;
const cyclesOf = (entries) => entries.reduce((sum, { cycles }) => sum + cycles, 0);

function countedLog(config, records) {
  const { log } = referenceRun(config, records);
  return log.map((entry, index) => ({ ...records[index], ...entry })).slice(config.warmup);
}

/** The traces' addresses are on both sides of 2^31 and 2^32. `wide` has all of one high half. */
const REGIONS = [
  ['wide', 0n, 1n << 53n],
  ['few', 24n, 100n],
  ['across', 0xfffffff8n, 0x100000010n],
];

test('a region has the records whose first byte it holds', () =>
  fc.assert(
    fc.asyncProperty(configs, traces, fc.subarray(REGIONS, { minLength: 1 }), async (config, drawn, regions) => {
      const records = [...drawn, { operation: 'read', address: 0xffffffffn, size: 1 }];
      const declarations = regions.map(([name, start, end]) => `region ${name} ${hex(start)} ${hex(end)}`);
      const report = await reportOf(config, [...declarations, ...records.map(nativeLine)]);
      const regionOf = ({ address }) => regions.findLast(([, start, end]) => start <= address && address < end)?.[0];
      const served = countedLog(config, records).filter(isServed);
      for (const [name] of regions) {
        const own = served.filter((entry) => regionOf(entry) === name);
        const expected = { records: own.length, misses: missesIn(own), memoryCycles: cyclesOf(own) };
        expect(report.regions[name]).toMatchObject(expected);
      }
    }),
    { numRuns: 100 },
  ));

/** By line of source, from 1. Fetches of any other address belong to no line. */
const INSTRUCTIONS = [
  [4n, 8n, 12n, 16n],
  [32n, 48n, 64n, 4096n + 4n],
  [0xffffffc4n, 0x100000000n],
];

test("a source line has the records of its instructions: a record's `@` address, or else the last fetch", () =>
  fc.assert(
    fc.asyncProperty(
      configs,
      traces,
      fc.array(mostly(undefined, 999n, ...INSTRUCTIONS.flat()), { minLength: 1 }),
      async (config, drawn, names) => {
        let lastFetch;
        const records = drawn.map((record, index) => {
          if (record.operation === 'fetch') lastFetch = record.address;
          const named = ['read', 'write'].includes(record.operation) ? names[index % names.length] : undefined;
          return { ...record, named, instruction: named ?? lastFetch };
        });
        const report = await reportOf(config, [
          ...INSTRUCTIONS.map((addresses, index) => `source "a.c" ${index + 1} "f" "" ${addresses.map(hex).join(' ')}`),
          ...records.map((record) => nativeLine(record) + (record.named ? ` @${hex(record.named)}` : '')),
        ]);
        const log = countedLog(config, records);
        const expected = INSTRUCTIONS.map((addresses, index) => {
          const own = log.filter(({ instruction }) => addresses.includes(instruction));
          const fetches = own.filter(({ operation }) => operation === 'fetch');
          const data = own.filter((entry) => entry.operation !== 'fetch' && isServed(entry));
          return {
            line: index + 1,
            accesses: data.length,
            misses: missesIn(data),
            fetches: fetches.length,
            fetchMisses: missesIn(fetches),
            memoryCycles: cyclesOf(own),
          };
        });
        expect(report.source.lines.toSorted((a, b) => a.line - b.line)).toMatchObject(
          expected.filter(({ accesses, fetches }) => accesses + fetches > 0),
        );
      },
    ),
    { numRuns: 100 },
  ));

test("a record with no `@` address goes to its own core's last fetch", async () => {
  const { source } = await reportOf({ cores: 2, caches: { L1: { size: 1024 } } }, [
    'source "a.c" 1 "f" "" 0x100',
    'source "a.c" 2 "f" "" 0x200',
    ...['0 I 0x100 4', '1 I 0x200 4', '0 R 0x1000 4', '0 R 0x1004 4', '1 R 0x2000 4'],
  ]);
  expect(Object.fromEntries(source.lines.map(({ line, accesses }) => [line, accesses]))).toEqual({ 1: 2, 2: 1 });
});
