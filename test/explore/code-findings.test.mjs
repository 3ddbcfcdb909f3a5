// Each program is a generator of its trace, and so is the program with the remedy really made.
import { describe, expect, test } from 'vitest';
import { SeededRandom } from '../../src/base/seeded-random';
import { findingsOf } from '../../src/explore/findings';
import { formatFindings } from '../../src/report/findings';
import { explore } from '../support/explore.mjs';
import { hex, reportOf } from '../support/run.mjs';

const CACHES = 'caches:\n  L1D: { size: 4 KiB, ways: 8, latency: 2 }\n  L2: { size: 256 KiB, ways: 8, latency: 20 }\n';
const THREADS = `cores: 4\n${CACHES}`;
const [A, B, C] = [0x7ff000100000, 0x200000, 0x300000];
const N = 96;

const range = (length) => [...Array(length).keys()];
const times = (count, make) => range(count).flatMap(make);
const region = (name, start, length) => `region ${name} ${hex(start)} ${hex(start + length)}`;
/** Line 10 has instructions 0x1000 to 0x100f, and line 20 has 0x2000 to 0x200f. */
const SOURCES = [10, 20].map(
  (line) =>
    `source "/src/p.c" ${line} "main" "…" ${range(16)
      .map((nth) => hex(0x1000 * (line / 10) + nth))
      .join(' ')}`,
);
const access =
  (operation) =>
  (address, site = 0, size = 8) =>
    `${operation} ${hex(address)} ${size} @${hex(0x1000 + site)}`;
const [read, write] = ['R', 'W'].map(access);
const LINE_20 = 0x1000;

/** `stored` is the part of the trace that remedies are tried on. `amend` adds what a profile knows to the report. */
async function diagnose(trace, { config = CACHES, stored, amend, hardware } = {}) {
  const report = await reportOf(config, [...SOURCES, ...trace]);
  if (stored) report.profile = { stored: { isWhole: false, shareOfMisses: 0.25 } };
  for (const line of report.source.lines) line.loops = [line.line - 1, line.line - 2];
  amend?.(report);
  const loaded = await explore(config, [...SOURCES, ...(stored ?? trace)]);
  const findings = await findingsOf(loaded.tree, loaded.config, report, loaded.run, { hardware });
  const remedy = (pattern) => findings.flatMap(({ remedies }) => remedies).find(({ text }) => pattern.test(text));
  return { report, findings, remedy, jobs: loaded.names, text: findings.map(({ text }) => text).join('\n') };
}

async function expectToMatch(remedy, { timing }, mended, tolerance, config = CACHES) {
  const saved = timing.cycles - (await reportOf(config, mended)).timing.cycles;
  expect(Math.abs(remedy.cyclesSaved / saved - 1)).toBeLessThanOrEqual(tolerance);
}

describe('a matrix that is walked by columns', () => {
  const ROW = 1024;
  const at = (row, column, pitch = ROW) => A + pitch * row + 8 * column;
  const grid = region('grid', A, N * ROW);
  const byColumns = (pitch) => times(N, (j) => range(N).map((i) => read(at(i, j, pitch))));
  const byRows = times(N, (i) => range(N).map((j) => read(at(i, j))));

  test('gets the figures of the swapped loops, and of the padded array', async () => {
    const { findings, remedy, report } = await diagnose([grid, ...byColumns()]);
    expect(findings).toMatchObject([{ kind: 'loopOrder', source: { file: '/src/p.c', line: 10 }, sample: undefined }]);
    expect(findings[0].text).toBe(
      "p.c:10 has 100% of the run's L1D misses. The line walks grid by columns, with a stride of 1024 B.",
    );
    expect(remedy(/^Swapping the loops at lines 8 and 9$/).condition).toMatch(/order of the iterations/);
    await expectToMatch(remedy(/Swapping/), report, byRows, 0);

    const short = (pitch) => times(N, (j) => range(32).map((i) => read(at(i, j, pitch))));
    const crowded = await diagnose([grid, ...short()]);
    expect(crowded.text).toContain("reaches only 1 of L1D's 8 sets");
    await expectToMatch(crowded.remedy(/each row of grid by 64 B, to 1088 B/), crowded.report, short(ROW + 64), 0);
  });

  const compiled = (rows, columns, body) =>
    times(N / columns, (j) => times(N / rows, (i) => body(rows * i, columns * j)));
  test.each([
    ['unrolled', compiled(3, 1, (i, j) => range(3).map((k) => read(at(i + k, j), k)))],
    ['unrolled out of order', compiled(4, 1, (i, j) => [2, 0, 3, 1].map((k) => read(at(i + k, j), k)))],
    ['jammed', compiled(2, 2, (i, j) => range(4).map((k) => read(at(i + (k >> 1), j + (k & 1)), k)))],
    ['vectorised', compiled(1, 2, (i, j) => [read(at(i, j), 0, 16)])],
    ['updated', compiled(1, 1, (i, j) => [read(at(i, j)), read(B + 8 * i, 1), write(at(i, j), 2), read(C, 3)])],
    ['reached through calls', compiled(1, 1, (i, j) => [...range(6).map((k) => read(C + 8 * k, 1)), read(at(i, j))])],
    ['a stencil', compiled(1, 1, (i, j) => [read(at(i, j)), read(at(i + 1, j), 1), read(at(i, j + 1), 2)])],
    ['backwards', compiled(1, 1, (i, j) => [read(at(N - 1 - i, N - 1 - j))])],
    ['a triangle', compiled(1, 1, (i, j) => (i >= j ? [read(at(i, j))] : []))],
    ['over two lines', compiled(2, 1, (i, j) => [read(at(i, j)), read(at(i + 1, j), LINE_20)])],
  ])('has the stride of its rows when %s', async (_, trace) => {
    const { findings, text, remedy } = await diagnose([grid, ...trace]);
    expect(findings).toHaveLength(1);
    expect(text).toContain('walks grid by columns, with a stride of 1024 B');
    expect(remedy(/Swapping/)).toBeDefined();
  });

  test('is not reordered across the passes of a third loop', async () => {
    const pitch = 8 * N;
    const { remedy, report } = await diagnose([grid, ...times(3, () => byColumns(pitch))]);
    await expectToMatch(
      remedy(/Swapping/),
      report,
      times(3, () => range(N * N).map((nth) => read(A + 8 * nth))),
      0,
    );
  });

  test('is reordered in each copy that the compiler has made of its loops', async () => {
    const passes = times(3, (copy) => times(N, (j) => range(N).map((i) => read(at(i, j), copy))));
    const { remedy, report } = await diagnose([grid, ...passes]);
    await expectToMatch(
      remedy(/Swapping/),
      report,
      times(3, () => byRows),
      0,
    );
  });

  test('is reordered on each core apart', async () => {
    const onCores = (trace) =>
      times(N * N, (nth) =>
        range(2).map((core) => `C${core} ${trace[nth].replace('0x7ff0001', `0x7ff000${1 + core}`)}`),
      );
    const { remedy, report } = await diagnose(onCores(byColumns()), { config: THREADS });
    await expectToMatch(remedy(/Swapping/), report, onCores(byRows), 0, THREADS);
  });

  test('is judged for the whole run from a part that starts cold', async () => {
    const trace = times(8, () => byColumns());
    const stored = [grid, ...trace.slice(3 * N * N + 17, 3.5 * N * N)];
    const { findings, remedy, report } = await diagnose([grid, ...trace], { stored });
    await expectToMatch(
      remedy(/Swapping/),
      report,
      times(8, () => byRows),
      0.05,
    );
    expect(findings[0].sample.shareOfMisses).toBeCloseTo(1 / 16, 2);
    expect(formatFindings(findings, String)).toMatch(/covered 6.2% of this code's misses/);
  });

  test('is tiled, and not swapped, in a transposition', async () => {
    const copy = (i, j) => [read(B + 776 * j + 8 * i), write(at(i, j, 776), 1)];
    const regions = [region('to', A, N * 776), region('from', B, N * 776)];
    const { remedy, report } = await diagnose([...regions, ...times(N, (j) => times(N, (i) => copy(i, j)))]);
    expect(remedy(/Swapping/)).toBeUndefined();
    const rows = Number(/strips of (\d+) rows of to/.exec(remedy(/Tiling/).text)[1]);
    const tiled = times(N / rows, (strip) => times(N, (j) => times(rows, (i) => copy(rows * strip + i, j))));
    await expectToMatch(remedy(/Tiling/), report, tiled, 0.01);
  });

  test('does not have a loop named that was unrolled away', async () => {
    const amend = ({
      source: {
        lines: [hot],
      },
    }) => Object.assign(hot, { loops: [10, 9, 8], text: 'for (int c = 0; c < 3; c++) s += a[i][j][c];' });
    expect((await diagnose([grid, ...byColumns()], { amend })).remedy(/Swapping/).text).toMatch(/lines 8 and 9/);
  });

  test('gets remedies in hardware only if they are asked for', async () => {
    const trace = [grid, ...times(N, (j) => range(12).map((i) => read(at(i, j))))];
    const changesIn = ({ findings }) =>
      findings.flatMap(({ remedies }) => remedies.flatMap(({ changes }) => changes ?? []));
    expect(changesIn(await diagnose(trace))).toEqual([]);
    const stored = trace.slice(0, 600);
    const { findings, remedy } = await diagnose(trace, { hardware: true, stored });
    const { timing } = await reportOf(CACHES, stored);
    expect(remedy(/16 ways/).cycles + remedy(/16 ways/).cyclesSaved).toBe(timing.cycles);
    expect(formatFindings(findings, String)).toContain("Those parts have 25.0% of the run's misses.");
  });
});

test('arrays that start in the same sets are offset', async () => {
  const config = 'caches:\n  L1D: { sets: 128 }\n';
  const copy = (shift) => times(1024, (i) => [read(B + 8 * i), write(C + shift + 8 * i, 1)]);
  const { text, remedy, report } = await diagnose([region('a', B, 8192), region('b', C, 8192), ...copy(0)], { config });
  expect(text).toContain('The conflicts are between a and b.');
  await expectToMatch(remedy(/Starting b 64 B later/), report, copy(64), 0, config);
});

const typed = (name, size, fields, usedFields) => (report) =>
  Object.assign(report.regions[name], {
    struct: {
      name: 'struct s',
      size,
      function: 'main',
      usedFields,
      usedBytes: 8 * usedFields.length,
      isOnlyRead: true,
    },
    fields: Object.entries(fields).map(([field, offset]) => ({ name: field, offset, size: 8 })),
  });

describe('a struct of which one field is used', () => {
  const amend = typed('all', 128, { charge: 48, mass: 56 }, ['mass']);
  const passes = (count, length, place) => times(count, () => range(length).map((i) => read(place(i))));
  const all = region('all', A, 128 * 1000);

  test.each([
    ['in an array', [all], (i) => A + 128 * i + 56],
    ['in blocks', range(1000).map((i) => region('all', A + 16 + 144 * i, 128)), (i) => A + 16 + 144 * i + 56],
  ])('is split %s', async (_, regions, place) => {
    const { findings, text, remedy, report } = await diagnose([...regions, ...passes(4, 1000, place)], { amend });
    expect(findings).toHaveLength(1);
    expect(text).toContain('only mass is read, 8 bytes of every 128');
    await expectToMatch(
      remedy(/Splitting struct s/),
      report,
      passes(4, 1000, (i) => A + 8 * i),
      0,
    );
  });

  test('is told from its stride if it has no type', async () => {
    const { text } = await diagnose([all, ...passes(4, 1000, (i) => A + 128 * i + 56)]);
    expect(text).toContain('uses 8 bytes of every 128 in all');
  });

  test('gets no credit for the cold start of a part', async () => {
    const trace = passes(40, 1000, (i) => A + 128 * i + 56);
    const { remedy, report } = await diagnose([all, ...trace], { amend, stored: [all, ...trace.slice(9000, 9800)] });
    await expectToMatch(
      remedy(/Splitting/),
      report,
      passes(40, 1000, (i) => A + 8 * i),
      0.05,
    );
  });
});

describe('false sharing', () => {
  const turns = (...accesses) => times(200, () => accesses.map((each, core) => `C${core} ${each}`));
  const two = (apart) => turns(write(B), write(B + apart, LINE_20));
  const four = (pitch) => turns(...range(4).map((core) => write(B + pitch * core)));

  test.each([
    [
      'fields',
      [region('pair', B, 16), ...two(8)],
      typed('pair', 16, { head: 0, tail: 8 }, ['head']),
      two(64),
      /the fields head and tail of struct s.*p.c:10 writes head. p.c:20 writes tail./,
    ],
    [
      'globals',
      [region('x', B, 8), region('y', B + 8, 8), ...two(8)],
      undefined,
      two(64),
      /2 threads use x and y.*p.c:10 writes x. p.c:20 writes y./,
    ],
    [
      'a reader',
      [region('x', B, 8), region('y', B + 8, 8), ...turns(write(B), read(B + 8, LINE_20))],
      undefined,
      turns(write(B), read(B + 64)),
      /p.c:10 writes x. p.c:20 reads y./,
    ],
    ['elements', [region('sums', B, 32), ...four(8)], undefined, four(64), /4 threads use different elements of sums/],
    [
      'structs',
      [region('own', B, 64), ...four(16)],
      typed('own', 16, { hits: 0, id: 8 }, ['hits']),
      four(64),
      /hits in different elements of own/,
    ],
    [
      'blocks',
      [...range(4).map((i) => region('own', B + 16 * i, 8)), ...four(16)],
      undefined,
      four(64),
      /separate blocks of own/,
    ],
    ['offsets', [region('pair', B, 16), ...two(8)], undefined, two(64), /offsets 0 and 8 of pair/],
    ['addresses', two(8), undefined, two(64), /0x200000 and 0x200008/],
  ])('names %s', async (_, trace, amend, mended, pattern) => {
    const { findings, text, remedy, report } = await diagnose(trace, { config: THREADS, amend });
    expect(findings.map(({ kind }) => kind)).toEqual(['falseSharing']);
    expect(text).toMatch(pattern);
    await expectToMatch(remedy(/Aligning/), report, mended, 0, THREADS);
  });

  test('is not said of true sharing', async () =>
    expect((await diagnose([region('x', B, 8), ...two(0)], { config: THREADS })).findings).toEqual([]));
});

test('each costly loop of a long trace is found, wherever it runs', async () => {
  const idle = Array(300_000).fill(`R ${hex(C)}`);
  const walk = (start, site) => times(8 * N, (j) => range(N).map((i) => read(start + 776 * i + 8 * (j % N), site)));
  const trace = [
    region('a', A, N * 776),
    ...walk(A, 0),
    ...idle,
    ...idle,
    region('b', B, N * 776),
    ...walk(B, LINE_20),
    ...idle,
  ];
  const { findings } = await diagnose(trace);
  expect(findings.map(({ source, text }) => [source.line, /walks (\w+)/.exec(text)[1]]).sort()).toEqual([
    [10, 'a'],
    [20, 'b'],
  ]);
});

test('random and sequential access get no advice', async () => {
  const random = new SeededRandom(5);
  const trace = times(10_000, (i) => [read(A + 8 * random.below(1 << 16)), read(B + 8 * i, 1)]);
  expect((await diagnose([region('table', A, 8 << 16), region('keys', B, 80_000), ...trace])).findings).toEqual([]);
});

test('nothing is simulated for a program that loses few cycles', async () => {
  expect((await diagnose(times(10_000, () => read(A)))).jobs).toEqual([]);
});
