// The loops in WebAssembly against the engine, which is itself held to the reference model.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSettingsOf } from '../../src/config/resolve';
import { bytesTrace } from '../../src/host/node/trace-files';
import { Inspection } from '../../src/inspect/inspected-run';
import { plainLruReport } from '../../src/run/plain/report';
import { sketchOf } from '../../src/run/plain/sketch';
import { Queries } from '../../src/inspect/queries';
import { PackedTrace } from '../../src/trace/store/packed-trace';
import { recordsOf } from '../../src/trace/source';
import { accessRecord, cacheSettings, configsOf, loopsOf, nativeLine, oneOf } from '../support/arbitraries.mjs';
import { folderWith } from '../support/command-line.mjs';
import { bytesOf, hex, inspect, load, reportOf } from '../support/run.mjs';

const sourceOf = (trace) => recordsOf(bytesTrace(bytesOf(trace), 'test.trace'));

const plainConfigs = fc.tuple(configsOf(cacheSettings), oneOf(2, 8, 16, 64)).map(([config, line]) => ({
  ...config,
  warmup: 0,
  rules: { ...config.rules, straddle: 'split', evict: 'after-fetch', shadow: 'lru' },
  caches: Object.fromEntries(
    Object.entries(config.caches).map(([name, { sets, ways, level, holds, latency }]) => [
      name,
      { sets, ways, level, holds, latency, line },
    ]),
  ),
}));
const accesses = loopsOf(accessRecord).map((records) => ['R 0', ...records.map(nativeLine)]);

const TWO_LEVELS = {
  caches: {
    L1I: { size: '1k', ways: 2, level: 1, holds: 'instructions' },
    L1D: { size: '1k', ways: 2, level: 1, holds: 'data' },
    L2: { size: '256k', ways: 4, level: 2 },
  },
};

/** Enough lines to grow the kernel's table and to fill its list of misses, in many batches and columns. */
const scattered = Array.from({ length: 120_000 }, (_, index) =>
  index % 3 === 2
    ? `${'RWM'[index % 7] ?? 'R'} ${hex(((index * 40_503) % 30_011) * 72)} 16`
    : `I ${hex(0x400000 + ((3 * index) % 1500))} 3`,
).flatMap((line, index) => (index % 9001 === 0 ? ['', '# a gap', line] : line));

async function sketched(input, trace) {
  const [{ config }, { config: other }] = [await load(input), await load({ caches: { L1: { size: 64 } } })];
  const [records, earlier] = [new PackedTrace(), new Inspection(other)];
  const onBatch = (batch) => (records.add(batch), earlier.consume(batch));
  const summary = await sourceOf(trace)(readSettingsOf(config), { onBatch });
  const sketch = await sketchOf(config, { records, summary }, earlier, async () => undefined);
  return sketch && { ...sketch, queries: new Queries(sketch.inspection, sketch.summary, records) };
}

function shownBy(queries, summary, lineCount) {
  const { columns, rows } = queries.cacheView({ cache: 0 }).grid;
  const cells = Array.from({ length: columns * rows }, (_, cell) => ({ column: cell % columns, row: cell % rows }));
  return JSON.stringify({
    summary: ['report', 'axis', 'cycleColumns', 'latencies'].map((field) => summary[field]),
    lines: queries.lineViews({ lines: Array.from({ length: lineCount }, (_, line) => line + 1) }),
    ruler: queries.missRuler({ stretches: 7 }),
    caches: queries.pageData({}).caches,
    links: summary.machine.caches.map((_, cache) =>
      cells.slice(0, 400).map((cell, index) => queries.cellLine({ cache, ...cell, events: [index % 4] })),
    ),
  });
}

async function expectSameViews(config, trace) {
  const [sketch, { queries, ...summary }] = [await sketched(config, trace), await inspect(config, trace)];
  const [shown, expected] = [
    shownBy(sketch.queries, sketch.summary, trace.length),
    shownBy(queries, summary, trace.length),
  ];
  if (shown !== expected) expect(JSON.parse(shown)).toEqual(JSON.parse(expected));
  Array.from(sketch.checkpointing);
  for (const line of [trace.length, trace.length >> 1 || 1])
    expect(sketch.queries.stepView({ cache: 0, line })).toEqual(queries.stepView({ cache: 0, line }));
}

test("the kernel's report is the engine's", () =>
  fc.assert(
    fc.asyncProperty(plainConfigs, accesses, async (config, trace) => {
      expect(await plainLruReport((await load(config)).config, sourceOf(trace))).toEqual(await reportOf(config, trace));
    }),
  ));

test('a sketch shows what the engine shows', () =>
  fc.assert(fc.asyncProperty(plainConfigs, accesses, expectSameViews)));

test('both hold on a long trace over many lines', { tags: ['slow'] }, async () => {
  const report = await plainLruReport((await load(TWO_LEVELS)).config, sourceOf(scattered));
  expect(report).toEqual(await reportOf(TWO_LEVELS, scattered));
  await expectSameViews(TWO_LEVELS, scattered);
});

test.each(['flush', 'invalidate 0x40 4', 'region A 0x0 0x100'])('both leave "%s" to the engine', async (line) => {
  const trace = ['W 0x40', line, 'R 0x40'];
  expect(await plainLruReport((await load(TWO_LEVELS)).config, sourceOf(trace))).toBeUndefined();
  expect(await sketched(TWO_LEVELS, trace)).toBeUndefined();
});

test.each(['', 'invalidate\nR 0x40\n'])(
  'a long file gives the report of the same text piped in (case %#)',
  { tags: ['built'] },
  (ending) => {
    const text = `${scattered.join('\n')}\n`.repeat(4) + ending;
    const { hitmap } = folderWith({ 'c.yaml': JSON.stringify(TWO_LEVELS), 't.trace': text });
    const [fromFile, piped] = [hitmap('run c.yaml t.trace --json'), hitmap('run c.yaml - --json', text)].map(
      ({ stdout }) => JSON.parse(stdout),
    );
    expect({ ...fromFile, trace: { ...fromFile.trace, file: piped.trace.file } }).toEqual(piped);
  },
);
