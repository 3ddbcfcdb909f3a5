// @module-tag valgrind
// @module-tag gcc
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/profile.mjs';

const MIXED = `#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static const short table[1 << 15] = {2, 7};
static jmp_buf back;
static long counter;
static int descending(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }
int main(int count, char **words) {
  int square[128][128];
  long double sum = 0;
  for (int i = 0; i < 128; i++) for (int j = 0; j < 128; j++) square[j][i] = table[(i * 977 + j * 131 * count) % 32768] + i * j % 251;
  qsort(square, 128 * 128, sizeof(int), descending);
  char *copy = malloc(sizeof square + 3);
  memcpy(copy + 3, square, sizeof square);
  for (int i = 0; i < 9000; i++) sum += copy[i * 7], __atomic_add_fetch(&counter, 1, __ATOMIC_SEQ_CST);
  if (!setjmp(back)) longjmp(back, 1);
  fprintf(stderr, "%Lg\\n", sum);
}`;

const CONTAINERS = `#include <map>
#include <stdexcept>
#include <string>
int main() {
  std::map<std::string, int> words;
  for (int i = 0; i < 4000; i++) words[std::to_string(i * 7919 % 2003)]++;
  try { return words.at("none"); } catch (const std::out_of_range &) {}
}`;

const FILES = { 'mixed.c': MIXED, 'containers.cpp': CONTAINERS };
const CACHES = 'caches: { L1I: { size: 8192, ways: 4 }, L1D: { size: 8192, ways: 4 }, L2: { size: 65536, ways: 4 } }\n';

/** Valgrind would otherwise put this last, where the loader reads past it into bytes that Cachegrind leaves random. */
const ENV = { LD_PRELOAD: '' };

function addCounts(all, file, line, counts) {
  const key = `${path.basename(file)}:${line}`;
  all[key] = counts.map((count, index) => count + (all[key]?.[index] ?? 0));
}

/** Each line's fetches, fetch misses, accesses and misses; and the misses of the three caches. */
function cachegrind({ pathOf, read }) {
  const caches = ['--cache-sim=yes', '--I1=8192,4,64', '--D1=8192,4,64', '--LL=65536,4,64'];
  execFileSync('valgrind', ['--tool=cachegrind', ...caches, '--cachegrind-out-file=cg', './a'], {
    cwd: pathOf('.'),
    stdio: 'ignore',
    env: { ...process.env, ...ENV },
  });
  const lines = {};
  let file, totals;
  for (const row of read('cg').split('\n')) {
    file = /^f[lie]=(.*)/.exec(row)?.[1] ?? file;
    const [line, fetches, i1, il, reads, r1, rl, writes, w1, wl] = row.split(' ').map(Number);
    if (row.startsWith('summary')) totals = { fetches, L1I: i1, L1D: r1 + w1, L2: il + rl + wl };
    else if (/^\d/.test(row) && file !== '???') addCounts(lines, file, line, [fetches, i1, reads + writes, r1 + w1]);
  }
  return { lines, totals };
}

test.each([
  'gcc -g -O3 mixed.c',
  'gcc -g -O0 -no-pie mixed.c',
  'gcc -g -O2 -static mixed.c',
  'g++ -g -O2 containers.cpp',
])('after %s, the raw view has the counts that Cachegrind gives each line', { tags: ['g++'] }, (command) => {
  const folder = project({ ...FILES, 'c.hitmap.yaml': `rules: cachegrind\n${CACHES}`, 'd.hitmap.yaml': CACHES });
  folder.run(`${command} -o a`);
  const theirs = cachegrind(folder);
  const { source, caches, trace } = folder.profile('--raw --config c.hitmap.yaml ./a', '', ENV).report;
  const ours = {};
  for (const each of source.lines)
    addCounts(ours, each.file, each.line, [each.fetches, each.fetchMisses, each.accesses, each.misses]);
  expect(Object.keys(theirs.lines).length).toBeGreaterThan(10);
  // Cachegrind gives no line to a library's `.init` and `.fini`.
  expect(ours).toMatchObject(theirs.lines);
  expect({ fetches: trace.instructions, L1I: caches.L1I.misses, L1D: caches.L1D.misses, L2: caches.L2.misses }).toEqual(
    theirs.totals,
  );

  const own = folder.profile('--config d.hitmap.yaml ./a').report;
  expect(Math.abs(own.caches.L1D.misses / theirs.totals.L1D - 1)).toBeLessThan(0.03);
  const charged = [...own.source.lines, own.source.elsewhere];
  const total = (field) => charged.reduce((sum, line) => sum + line[field], 0);
  expect([
    total('fetches'),
    total('accesses') + total('fetches'),
    total('misses') + total('fetchMisses'),
    total('memoryCycles'),
  ]).toEqual([own.trace.instructions, own.trace.records, own.trace.misses, own.timing.memoryCycles]);
});

// A profile only counts a repeated fetch where that is safe. A captured trace has every one.
test.each([
  ['three levels', 'extends: desktop'],
  [
    'PLRU and TLBs',
    'caches: { L1I: { size: 2048, ways: 4, replacement: plru }, L1D: { size: 2048 }, L2: { size: 16384, ways: 4, inclusion: exclusive } }\ntlbs: { ITLB: { entries: 4 }, DTLB: { entries: 4 } }',
  ],
  ['FIFO and short lines', 'line: 16\ncaches: { L1I: { size: 512, ways: 2, replacement: fifo }, L1D: { size: 512 } }'],
  [
    'a small cache of instructions',
    'caches: { L1I: { size: 1024, ways: 2 }, L1D: { size: 1024 }, L2: { size: 4096, ways: 2 } }',
  ],
  [
    'three sets and a FIFO shadow',
    'rules: { shadow: fifo }\ncaches: { L1I: { sets: 3, ways: 2 }, L1D: { size: 1024 } }',
  ],
  ['no cache of instructions', 'caches: { L1D: { size: 2048 } }'],
  ['one cache for both', 'caches: { L1: { size: 1024, ways: 2 } }'],
  [
    'an inclusive level',
    'caches: { L1I: { size: 1024 }, L1D: { size: 1024 }, L2: { size: 2048, ways: 1, inclusion: inclusive } }',
  ],
  ['overlapping misses', 'extends: desktop\ncore: { model: overlapped }'],
])('with %s, a profile has the figures of a run of its whole trace', (_, config) => {
  const { run, profile, hitmap } = project({
    'a.c': MIXED.replaceAll('128', '32').replace('9000', '500'),
    'c.hitmap.yaml': config,
  });
  run('gcc -g -O2 a.c -o a');
  const live = profile('--config c.hitmap.yaml ./a').report;
  const traced = JSON.parse(hitmap('capture -o a.trace --json --fold-headers --config c.hitmap.yaml ./a').stdout);
  const figuresOf = ({ caches, tlbs, timing, cores, memory, source }) => ({
    ...{ caches, tlbs, timing, cores, memory },
    lines: Object.fromEntries(
      source.lines.map((each) => [
        each.line,
        [each.accesses, each.classes, each.fetches, each.memoryCycles, each.cyclesLost],
      ]),
    ),
  });
  expect(figuresOf(live)).toEqual(figuresOf(traced));
});
