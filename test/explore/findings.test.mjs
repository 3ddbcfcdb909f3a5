// Each fault is planted by a generator that can also write the trace with the fault mended.
import { describe, expect, test } from 'vitest';
import { withChanges } from '../../src/language/apply-changes';
import { findingsFor } from '../support/explore.mjs';
import { hex, reportOf } from '../support/run.mjs';

const range = (length) => [...Array(length).keys()];
const times = (count, make) => range(count).flatMap(make);
const read = (address, size = 8) => `R ${hex(address)} ${size}`;
const L1D = 'caches:\n  L1D: { size: 32 KiB, ways: 8 }\n  L2: { size: 1 MiB, ways: 16, latency: 12 }\n';
const BASE = 0x10000000;

function randomFrom(seed) {
  return (below) => Math.floor(((seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647) * below);
}

/** With a name for each of `names` ranges, or none. */
const region = (isNamed, name, start, length) =>
  isNamed ? [`region ${name} ${hex(start)} ${hex(start + length)}`] : [];

const columns = (isNamed, place = (row, column) => 2048 * row + 8 * column) => [
  ...region(isNamed, 'B', BASE, 128 * 2048),
  ...times(256, (column) => range(128).map((row) => read(BASE + place(row, column)))),
];

const twoArrays = (isNamed, apart, shift = 0) => [
  ...region(isNamed, 'a', BASE, 8192),
  ...region(isNamed, 'b', BASE + apart, 8192),
  ...times(1024, (index) => [read(BASE + 8 * index), `W ${hex(BASE + apart + shift + 8 * index)} 8`]),
];

const tallies = (pitch) => [
  'region tally 0x1000 0x1020',
  ...times(500, () => range(4).map((core) => `C${core} M ${hex(0x1000 + pitch * core)} 8`)),
];

function particles(pitch) {
  const random = randomFrom(7);
  return [0, 8191, ...range(40_000).map(() => random(8192))].map((index) => read(BASE + pitch * index));
}

/** Whole lines, so that none is barely used. */
function hotAndScattered(hotLines, scatteredEachTime, passes) {
  const random = randomFrom(3);
  return times(passes, () => [
    ...times(2, () => range(hotLines).map((line) => read(BASE + 64 * line, 64))),
    ...range(scatteredEachTime).map(() => read(2 * BASE + 64 * random(2 ** 22), 64)),
  ]);
}

const DIRECT = 'caches:\n  L1D: { sets: 128 }\n';
const PLANTED = [
  [
    'a stride',
    'stride',
    L1D,
    columns(true),
    /stride of 2048 B in B, which reaches only 2 of 64 sets/,
    {
      Padding: columns(false, (row, column) => 2112 * row + 8 * column),
      Storing: columns(false, (row, column) => 1024 * column + 8 * row),
    },
  ],
  [
    'a stride with no region',
    'stride',
    L1D,
    columns(false),
    /in the data at 0x10000000/,
    { Padding: columns(false, (row, column) => 2112 * row + 8 * column) },
  ],
  [
    'two regions',
    'regions',
    DIRECT,
    twoArrays(true, 65_536),
    /between a and b/,
    { 'Shifting b by 64 B': twoArrays(false, 65_536, 64) },
  ],
  [
    'two arrays with no names',
    'regions',
    DIRECT,
    twoArrays(false, 65_536),
    /0x10000000 and at 0x10010000/,
    { Shifting: twoArrays(false, 65_536, 64) },
  ],
  [
    'two arrays that adjoin',
    'regions',
    DIRECT,
    twoArrays(false, 8192),
    /0x10000000 and at 0x10002000/,
    { Shifting: twoArrays(false, 8192, 64) },
  ],
  [
    'false sharing',
    'falseSharing',
    `cores: 4\n${L1D}`,
    tallies(8),
    /4 cores use different bytes of one line in tally/,
    { Giving: tallies(64) },
  ],
  [
    'false sharing under Dragon',
    'falseSharing',
    `cores: 4\ncoherence: dragon\n${L1D}`,
    tallies(8),
    /causes updates/,
    { Giving: tallies(64) },
  ],
  [
    'a working set just over',
    'workingSet',
    L1D,
    times(20, () => range(36 * 128).map((index) => read(BASE + 8 * index))),
    /36 KiB is just over its 32 KiB/,
    {},
  ],
  [
    'a poor policy',
    'policy',
    'caches:\n  L1D: { size: 8 KiB, ways: 8 }\n',
    hotAndScattered(112, 200, 60),
    /Under lru/,
    {},
  ],
  ['a stream', 'stream', L1D, range(100_000).map((index) => read(BASE + 8 * index)), /line by line/, {}],
  [
    'barely used lines',
    'lineUse',
    L1D,
    particles(256),
    /uses 8 B of each 64 B line/,
    { 'Storing the 8 B used of every 256 B': particles(8) },
  ],
  [
    'barely used lines in order',
    'lineUse',
    L1D,
    range(20_000).map((index) => read(BASE + 200 * index)),
    /uses 8 B of each/,
    { Storing: range(20_000).map((index) => read(BASE + 8 * index)) },
  ],
  [
    'inclusion victims',
    'inclusion',
    'caches:\n  L1D: { size: 4 KiB, ways: 16 }\n  L2: { size: 8 KiB, ways: 2, inclusion: inclusive }\n',
    hotAndScattered(32, 4, 500),
    /inclusion victims: L2/,
    {},
  ],
];

describe.each(PLANTED)('%s', (_, kind, config, trace, words, mended) => {
  test('is the first finding, and each remedy, applied for real, gives its figures', async () => {
    const [finding] = await findingsFor(config, trace);
    expect(finding).toMatchObject({ kind, text: expect.stringMatching(words) });
    const before = await reportOf(config, trace);
    const inConfig = finding.remedies
      .filter(({ changes }) => changes)
      .map((remedy) => [remedy, withChanges(config, remedy.changes), trace]);
    const inProgram = Object.entries(mended).map(([start, lines]) => [
      finding.remedies.find(({ text }) => text.startsWith(start)),
      config,
      lines,
    ]);
    expect(inConfig.length + inProgram.length).toBeGreaterThan(0);
    for (const [remedy, ...inputs] of [...inConfig, ...inProgram]) {
      const { caches, timing } = await reportOf(...inputs);
      const { misses, victimHits } = caches[finding.cache];
      expect(remedy).toMatchObject({
        misses: misses - victimHits,
        cycles: timing.cycles,
        cyclesSaved: before.timing.cycles - timing.cycles,
      });
      expect(timing.cycles).toBeLessThan(before.timing.cycles);
    }
  });
});

test.each([
  ['a loop that fits', L1D, times(20, () => range(2048).map((index) => read(BASE + 8 * index)))],
  ['a sparse loop that fits', L1D, times(5, () => range(256).map((index) => read(BASE + 64 * index)))],
  ['padded tallies', `cores: 4\n${L1D}`, tallies(64)],
  ['one shared counter', `cores: 4\n${L1D}`, tallies(0)],
  [
    'a stream that is prefetched',
    L1D.replace('ways: 8', 'ways: 8, prefetch: next-line'),
    range(100_000).map((index) => read(BASE + 8 * index)),
  ],
  ['whole lines at random, which nothing helps', L1D, hotAndScattered(0, 20_000, 1)],
  ['no records', L1D, []],
])('%s has no finding', async (_, config, trace) => {
  expect(await findingsFor(config, trace)).toEqual([]);
});

test('findings are ranked by cycles saved, and a remedy that does not help is left out', async () => {
  const findings = await findingsFor(L1D, [
    ...columns(true),
    ...times(3, () => range(36 * 128).map((index) => read(2 * BASE + 8 * index))),
  ]);
  const savings = findings.map(({ remedies }) => remedies[0].cyclesSaved);
  expect(savings).toEqual(savings.toSorted((a, b) => b - a));
  // 128 rows in two sets fit neither in 32 ways nor beside 16 victims.
  expect(findings[0].remedies.map(({ text }) => text).toSorted()).toEqual([
    'Padding its rows by 64 B',
    'Storing it transposed',
  ]);
});
