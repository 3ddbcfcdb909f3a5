import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nativeLine } from '../support/arbitraries.mjs';
import { coherenceRun } from '../support/coherence-model.mjs';
import { inspect, reportOf, simulate } from '../support/run.mjs';
import { onCores, PROTOCOLS, sharedTraces } from '../support/topologies.mjs';

const L1 = { size: '1k', ways: 2 };
const L2 = { size: '8k', ways: 4, latency: 10 };

test.each(PROTOCOLS)('%s matches a plain model of cores on a bus', (protocol) =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: 5 }),
      fc.integer({ min: 1, max: 6 }),
      sharedTraces('read', 'write'),
      async (cores, lines, drawn) => {
        const records = onCores(drawn, cores).map((record) => ({
          ...record,
          size: Math.min(record.size, 16 - Number(record.address % 16n)),
        }));
        const expected = coherenceRun({ cores, protocol, lines, lineSize: 16 }, records);
        const { log, report } = await simulate(
          { cores, coherence: protocol, caches: { L1: { sets: 1, ways: lines, line: 16 } } },
          records.map(nativeLine),
        );
        expect(log.map(({ outcome, sharing }) => sharing ?? outcome)).toEqual(expected.outcomes);
        expect(report).toMatchObject({ cores: expected.cores, caches: { L1: { instances: expected.instances } } });
      },
    ),
    { numRuns: 100 },
  ),
);

describe('messages', () => {
  const trace = ['0 R 0', '1 R 0', '2 W 0'];
  const run = async (by) => (await reportOf({ cores: 8, coherence: { by }, caches: { L1 } }, trace)).coherence;

  test('snooping sends each request to all 7 other cores', async () => {
    expect((await run('snooping')).messages).toMatchObject({
      read: 2,
      readExclusive: 1,
      probe: 21,
      transfer: 1,
      total: 25,
    });
  });

  test('a directory asks the exclusive holder, then invalidates the two sharers', async () => {
    const { messages, transitions } = await run('directory');
    expect(messages).toMatchObject({ probe: 3, acknowledgement: 2, total: 9 });
    expect(transitions.map(({ from, to, count }) => `${from}${to}${count}`).sort()).toEqual([
      'ES1',
      'IE1',
      'IM1',
      'IS1',
      'SI2',
    ]);
  });
});

test('a transfer and an upgrade each cost the coherence latency, and the run is as long as its slowest core', async () => {
  const config = {
    cores: 2,
    coherence: { protocol: 'moesi', latency: 7 },
    caches: { L1, L2: { ...L2, shared: true } },
  };
  const { log, report } = await simulate(config, ['0 W 0', '1 R 0', '1 W 0']);
  expect(log).toMatchObject([
    { cycles: 111, servedBy: 'memory' },
    { cycles: 8, servedBy: 'core 0' },
    { cycles: 8, outcome: 'hit' },
  ]);
  expect(report).toMatchObject({ caches: { L2: { accesses: 1 } }, timing: { cycles: 111, memoryCycles: 127 } });
});

test('without a protocol, copies are left alone', async () => {
  const { outcomes, report } = await simulate({ cores: 2, coherence: 'none', caches: { L1 } }, [
    '0 R 0',
    '1 W 0',
    '0 R 0',
  ]);
  expect([outcomes, report.coherence]).toEqual([['cold', 'cold', 'hit'], null]);
});

test('a write in one cluster takes the line from the caches of another', async () => {
  const config = { cores: 4, coherence: 'msi', caches: { L1, L2: { ...L2, shared: 2 } } };
  const { log, report } = await simulate(config, ['0 R 0', '1 R 0', '2 W 8', '1 R 0', '0 R 0']);
  expect(log.map(({ outcome, servedBy }) => `${outcome} ${servedBy}`)).toEqual([
    'cold memory',
    'cold L2',
    'cold memory',
    'coherence core 2',
    'coherence memory',
  ]);
  expect(report.caches.L2.instances).toMatchObject([{ classes: { coherence: 1 } }, { writebacks: 1 }]);
});

test('under MOESI, a writer that dirties only half of a line does not let the other half be lost', async () => {
  const caches = { L1: { sets: 1, line: 8 }, L2: { sets: 1, line: 16, inclusion: 'inclusive' } };
  expect((await reportOf({ cores: 2, coherence: 'moesi', caches }, ['0 W 8', '1 W 0'])).memory.writes).toBe(1);
});

test('invalidating part of an inclusive line removes all of it from the caches above', async () => {
  const caches = { L1: { sets: 2, line: 8 }, L2: { sets: 1, line: 16, inclusion: 'inclusive' } };
  expect((await simulate({ caches }, ['R 0', 'invalidate 8', 'R 0'])).log[2].servedBy).toBe('memory');
});

test('one write invalidates the other 127 of 128 cores', async () => {
  const trace = [...Array.from({ length: 128 }, (_, core) => `${core} R 0`), '127 W 0'];
  const { cores } = await reportOf({ cores: 128, caches: { L1 } }, trace);
  expect(cores.map(({ invalidations }) => invalidations)).toEqual([...Array(127).fill(1), 0]);
});

describe('an exclusive level', () => {
  const tiny = { sets: 1, ways: 1 };

  test('with LRU, acts with the level above as one cache of both sizes', () =>
    fc.assert(
      fc.asyncProperty(sharedTraces('read', 'write'), async (records) => {
        const trace = onCores(records, 1).map(nativeLine);
        const pair = await reportOf(
          { line: 8, caches: { L1: { sets: 1, ways: 2 }, L2: { sets: 1, ways: 3, inclusion: 'exclusive' } } },
          trace,
        );
        const one = await reportOf({ line: 8, caches: { L1: { sets: 1, ways: 5 } } }, trace);
        expect(pair.memory).toEqual(one.memory);
      }),
    ));

  test('keeps a copy for another core only if it is semi-exclusive', async () => {
    const trace = ['0 R 0', '0 R 40', '1 R 0', '0 R 80'];
    const evictions = async (inclusion) =>
      (await reportOf({ cores: 2, caches: { L1: tiny, L2: { ...tiny, shared: true, inclusion } } }, trace)).caches.L2
        .evictions;
    expect([await evictions('exclusive'), await evictions('semi-exclusive')]).toEqual([0, 1]);
  });
});

test('the sharing view shows who uses which bytes, and how often the line changes hands', async () => {
  const trace = ['region tally 0x100 0x110', ...Array(3).fill(['0 W 0x100 4', '1 M 0x108 2', '2 R 0x200']).flat()];
  const { queries } = await inspect({ cores: 3, line: 16, caches: { L1 } }, trace);
  const { lines, total } = queries.sharingView({});
  // The first write takes the line from nobody, and each of the other five from the other core.
  expect([total, lines[0]]).toMatchObject([
    1,
    { label: '0x100', regions: ['tally'], handovers: 5, firstLine: 3, trueSharing: 0, falseSharing: 4 },
  ]);
  expect(lines[0].uses.map(({ core, cells }) => `${core} ${cells.join('')}`)).toEqual([
    '0 2222000000000000',
    '1 0000000033000000',
  ]);
  expect(queries.sharingView({ core: 2 }).total).toBe(0);
});

test.each(['mosi', 'moesi', 'dragon'])(
  "under %s, a writer that loses its own copy while making room writes back the owner's bytes",
  async (coherence) => {
    const caches = { L1: { sets: 1, line: 8 }, L2: { sets: 1, line: 8, inclusion: 'exclusive' } };
    const trace = ['C1 W 0x58 4', 'C0 R 0x58 4', 'C0 R 0x0 4', 'C0 W 0x5c 4'];
    const writesUnder = async (evict) =>
      (await simulate({ cores: 2, coherence, rules: { evict }, caches }, trace)).report.memory.writes;
    expect([await writesUnder('after-fetch'), await writesUnder('before-fetch')]).toEqual([0, 1]);
  },
);
