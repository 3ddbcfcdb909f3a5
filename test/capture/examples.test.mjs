import { execFileSync, execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CAPTURE, exampleText, lineOf, profile } from '../support/capture.mjs';
import { BIN, folderWith } from '../support/command-line.mjs';

const N = 128;

describe.each(['gcc', 'clang'])('built with %s', (compiler) => {
  const tags = [compiler];
  const run = (name, ...options) => profile(`${name}.c`, exampleText(name), '--compiler', compiler, ...options);

  test("a product's inner loop tops the list, and ikj and tiles miss far less than ijk", { tags }, () => {
    const [ijk, ikj, tiled] = ['matrix-ijk', 'matrix-ikj', 'matrix-tiled'].map((name) => {
      const { report } = run(name);
      expect(report.source.lines[0]).toMatchObject({
        line: lineOf(exampleText(name), '* B[k][j]'),
        function: 'multiply',
      });
      return report.source.lines[0];
    });
    // A column of B is 128 lines in 4 sets of 8 ways, so its N³ reads miss, but for a few that `fill` left.
    expect(ijk).toMatchObject({
      accesses: 2 * N ** 3,
      regions: [{ name: 'B', misses: expect.closeTo(N ** 3, -2) }, { name: 'A' }],
    });
    expect(ijk.classes.conflict).toBeGreaterThan(0.8 * ijk.misses);
    expect(ikj.misses).toBeLessThan(ijk.misses / 6);
    expect(tiled.misses).toBeLessThan(ijk.misses / 6);
  });

  test(
    'an array of structs misses eight times as often as an array of the field, each under its own name',
    { tags },
    () => {
      const text = exampleText('structs');
      const [structs, arrays] = run('structs').report.source.lines;
      expect(structs.regions[0].name).toBe(`particles@structs.c:${lineOf(text, '*particles = calloc')}`);
      expect(arrays.regions[0].name).toBe(`mass@structs.c:${lineOf(text, 'mass = calloc')}`);
      expect(structs.misses / arrays.misses).toBeCloseTo(8, 1);
    },
  );

  test('padding removes the false sharing, and one CPU gives the same trace', { tags: [compiler, 'taskset'] }, () => {
    const [shared, padded] = [[], ['--flags=-DSPACING=64']].map((flags) => {
      const { report, pathOf, read } = run('false-sharing', ...flags);
      const before = read('out.trace');
      const args = ['-c', '0', process.execPath, BIN, ...CAPTURE, 'false-sharing.c', '--compiler', compiler, ...flags];
      execFileSync('taskset', args, { cwd: pathOf('.'), stdio: 'ignore' });
      expect(read('out.trace') === before).toBe(true);
      return report;
    });
    expect(shared.cores).toHaveLength(5);
    expect(shared.regions.tally.sharing.false).toBeGreaterThan(200_000);
    expect(shared.source.lines[0].line).toBe(lineOf(exampleText('false-sharing'), 'count++'));
    expect(padded.caches.L1D.sharing.false).toBe(0);
  });
});

test.each([
  ['structs', '-O1'],
  ['matrix-small', '-O2 -no-pie'],
])(
  'in the trace of an executable, each line of %s has the accesses and misses that Cachegrind gives it',
  { tags: ['gcc', 'valgrind'] },
  (name, flags) => {
    const text = name === 'structs' ? exampleText(name) : exampleText('matrix-ijk').replace('N 128', 'N 48');
    const cache = (size) => `{ size: ${size}, ways: 4 }`;
    const config = `rules: cachegrind\ncaches: { L1I: ${cache(8192)}, L1D: ${cache(8192)}, L2: ${cache(65536)} }\n`;
    const { hitmap, pathOf, read } = folderWith({ 'a.c': text, 'c.hitmap.yaml': config });
    const cwd = pathOf('.');
    execFileSync('gcc', ['-g', ...flags.split(' '), 'a.c', '-o', 'a'], { cwd });
    const caches = ['--cache-sim=yes', '--I1=8192,4,64', '--D1=8192,4,64', '--LL=65536,4,64'];
    execFileSync('valgrind', ['--tool=cachegrind', ...caches, '--cachegrind-out-file=cg', pathOf('a')], {
      cwd,
      stdio: 'ignore',
    });

    const theirs = {};
    let file;
    for (const row of read('cg').split('\n')) {
      file = /^f[lie]=(.*)/.exec(row)?.[1] ?? file;
      if (!/^\d/.test(row) || file !== pathOf('a.c')) continue;
      const [line, fetches, fetchMisses, , reads, readMisses, , writes, writeMisses] = row.split(' ').map(Number);
      const counts = [fetches, fetchMisses, reads + writes, readMisses + writeMisses];
      theirs[line] = counts.map((count, index) => count + (theirs[line]?.[index] ?? 0));
    }
    const { lines } = JSON.parse(
      hitmap(['capture', '-o', 'a.trace', '--json', pathOf('a'), '--config', 'c.hitmap.yaml']).stdout,
    ).source;
    const ours = lines
      .filter((each) => each.file === pathOf('a.c'))
      .map(({ line, fetches, fetchMisses, accesses, misses }) => [line, [fetches, fetchMisses, accesses, misses]]);
    expect(ours.length).toBeGreaterThan(10);
    expect(Object.fromEntries(ours)).toEqual(theirs);
  },
);

test("the manual's own build records what capture does", { tags: ['cc'] }, () => {
  const [, script] = /into a build of your own:\n+```sh\n(.*?)```/s.exec(readFileSync('docs/profiling.md', 'utf8'));
  const { pathOf } = folderWith({ 'examples/programs/structs.c': exampleText('structs') });
  const commands = `set -e\n${script.replace(/^hitmap/gm, `"${process.execPath}" "${BIN}"`)}./structs`;
  expect(execSync(commands, { cwd: pathOf('.'), encoding: 'utf8', stdio: 'pipe' })).toMatch(
    / 199,990 +200,000 .* structs.c:15 .*total = 110/s,
  );
});
