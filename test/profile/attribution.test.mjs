// @module-tag valgrind
// @module-tag gcc
import os from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { lineOf } from '../support/capture.mjs';
import { profileSource, project } from '../support/profile.mjs';

const MIB = 2 ** 20;
const LINES_IN_MIB = MIB / 64;
/** A few more lines may be touched at the edges, and by the linker. */
const about = (count) => expect.toSatisfy((value) => value >= count && value < 1.02 * count);

const CALLS = `#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
char first[1 << 20], second[1 << 20], third[1 << 20];
jmp_buf back;
volatile int size = 1 << 20, comparisons;
__attribute__((noinline)) void clear(char *bytes) { memset(bytes, 1, size); }
__attribute__((noinline)) void leave(int depth) { if (depth) leave(depth - 1); else longjmp(back, 1); comparisons++; }
int order(const void *a, const void *b) { comparisons++; return *(const char *)a - *(const char *)b; }
int main(void) {
  clear(first);
  for (int i = 0; i < 3; i++) clear(second);
  if (!setjmp(back)) leave(50);
  memset(third, 2, size);
  qsort(first, 5000, 1, order);
  return 0;
}`;

describe.each([
  ['gcc', '-O2'],
  ['gcc', '-O0'],
  ['gcc', '-O2 -static'],
  ['gcc', '-O2 -D_FORTIFY_SOURCE=2 -fno-plt -fcf-protection'],
  ['clang', '-O2'],
])('built with %s %s', (compiler, flags) => {
  const tags = [compiler];
  const profile = (text, ...options) =>
    project({ 'a.c': text }).profile(['--compiler', compiler, `--flags=${flags}`, 'a.c', ...options]);

  test("a library's misses are on the line that called it, through tail calls, callbacks and longjmp", { tags }, () => {
    const { at, report } = profile(CALLS);
    expect(at('void clear')).toMatchObject({ misses: about(4 * LINES_IN_MIB), function: 'clear' });
    expect(at('void clear').via[0].name).toBe('memset');
    expect(at('memset(third')).toMatchObject({
      misses: about(LINES_IN_MIB),
      regions: expect.arrayContaining([{ name: 'third', misses: expect.closeTo(LINES_IN_MIB, -1) }]),
    });
    // Merging sorted halves takes n log n / 2 comparisons, and moves each byte on each level.
    expect(at('qsort').via[0].name).toBe('qsort');
    expect(at('qsort').accesses).toBeGreaterThan(5000 * 12);
    expect(at('int order').via).toBeUndefined();
    const calls = report.source.callers.filter(({ callee }) => callee === 'clear');
    expect(calls).toMatchObject([
      { line: lineOf(CALLS, 'clear(second)'), function: 'main', misses: about(3 * LINES_IN_MIB) },
      { line: lineOf(CALLS, 'clear(first)'), misses: about(LINES_IN_MIB) },
    ]);
  });

  test('heap blocks, their fields, local arrays and constants have their names', { tags }, () => {
    const text = `#include <stdlib.h>
struct cell { long key; char name[40]; volatile double load, spare; long pad[8]; };
static const volatile int primes[65536] = {2, 3, 5};
__attribute__((noinline)) void *must(size_t bytes) { void *block = malloc(bytes); if (!block) abort(); return block; }
__attribute__((noinline)) void *several(size_t count, size_t each) { char *block = must(count * each); block[0] = 0; return block; }
__attribute__((noinline)) int walk(int step) {
  volatile int board[256][256];
  for (int i = 0; i < 65536; i++) board[i % 256][i / 256] = primes[i * step % 65536];
  return board[1][1];
}
int main(int count, char **words) {
  struct cell *cells = several(8192, sizeof *cells);
  volatile long *totals = several(8192, sizeof *totals);
  for (int i = 0; i < 8192; i++) cells[i].spare = totals[i] = 1;
  double sum = walk(count);
  for (int pass = 0; pass < 5; pass++)
    for (int i = 0; i < 8192; i++) sum += cells[i].load;
  free(cells);
  volatile char *later = malloc(1 << 20);
  for (int i = 0; i < 1000; i++) later[i] = sum > 0;
}`;
    const { regions } = profile(text).report;
    const named = (name, code) => regions[`${name}@a.c:${lineOf(text, code)}`];
    expect(named('cells', '*cells =').fields.find(({ name }) => name === 'load')).toMatchObject({
      offset: 48,
      accesses: 5 * 8192,
      misses: 5 * 8192,
    });
    expect(named('cells', '*cells =').struct).toMatchObject({
      name: 'cell',
      size: 128,
      usedFields: ['load'],
      usedBytes: 8,
      usedBytesOfLine: 8,
      isOnlyRead: true,
    });
    expect(named('totals', '*totals =').records).toBe(8192 + 1);
    expect(named('later', '*later =').records).toBe(1000);
    expect([regions.board.records, regions.primes.records]).toEqual([65536 + 1, 65536]);
  });
});

test("C++ has its containers' misses on its own lines, also after an exception", { tags: ['g++'] }, () => {
  const text = `#include <map>
#include <stdexcept>
#include <vector>
int main() {
  std::map<unsigned, long> ranks;
  try { ranks.at(1); } catch (const std::out_of_range &) {}
  for (unsigned i = 0, x = 1; i < 50000; i++) ranks[(x = x * 69069 + 1) >> 17]++;
  return ranks.size() == 0;
}`;
  const { report, at } = profileSource('a.cpp', text);
  expect(report.source.lines.every(({ file }) => file.endsWith('a.cpp'))).toBe(true);
  expect(report.source.lines[0]).toBe(at('69069'));
  expect(at('69069').via[0].name).toBe('map::operator[]');
  expect(at('69069').regions[0].name).toMatch(/^ranks@a.cpp:/);
});

test('shared libraries get lines, whether linked or opened, and may bring their own allocator', () => {
  const sweep = (name) =>
    `char ${name}_bytes[1 << 20];\nvoid ${name}(void) { for (int i = 0; i < 1 << 20; i += 64) ((volatile char *)${name}_bytes)[i] = 1; }`;
  const { run, profile } = project({
    'linked.c': `${sweep('linked')}
static char arena[4 << 20] __attribute__((aligned(16))), *next = arena;
void *malloc(unsigned long size) { return (next += (size + 15) & ~15ul) - ((size + 15) & ~15ul); }
void *calloc(unsigned long count, unsigned long size) { return malloc(count * size); }
void *realloc(void *old, unsigned long size) { return old ? __builtin_memmove(malloc(size), old, size) : malloc(size); }
void free(void *block) {}`,
    'opened.c': sweep('opened'),
    'main.c': `#include <dlfcn.h>
#include <stdlib.h>
void linked(void);
int main(void) {
  linked();
  ((void (*)(void))dlsym(dlopen("./libopened.so", RTLD_NOW), "opened"))();
  volatile char *mine = malloc(4096);
  for (int i = 0; i < 4096; i++) mine[i] = 1;
}`,
  });
  run('for name in linked opened; do gcc -g -O2 -fno-builtin -fPIC -shared $name.c -o lib$name.so; done');
  run('gcc -g -O2 main.c -L. -llinked -Wl,-rpath,. -ldl -o a');
  const { at, report } = profile('a');
  for (const name of ['linked', 'opened'])
    expect(at(`void ${name}(void) {`).regions[0]).toEqual({
      name: `${name}_bytes`,
      // The loader has just cleared the first page.
      misses: expect.toSatisfy((misses) => LINES_IN_MIB - misses <= 64),
    });
  expect(report.regions['mine@main.c:7'].records).toBe(4096);
  expect(report).toMatchObject({
    cores: { length: 1 },
    coherence: null,
    caches: { L1D: { instances: { length: 1 } } },
  });
});

describe('counting only a part', () => {
  const text = `#include <valgrind/callgrind.h>
volatile char small[4096], large[1 << 20];
static inline __attribute__((always_inline)) void sweep(void) { for (int i = 0; i < 4096; i += 64) small[i]++; }
__attribute__((noinline)) void spoil(void) { for (int i = 0; i < 1 << 20; i += 64) large[i] = 1; }
int main(void) {
  for (int i = 0; i < 4096; i++) small[i] = 0;
  CALLGRIND_START_INSTRUMENTATION;
  sweep();
  CALLGRIND_STOP_INSTRUMENTATION;
  spoil();
  sweep();
  sweep();
}`;

  test('an inlined function finds the caches as the rest of the program left them', () => {
    const { report } = profileSource('a.c', text, '--function', 'sweep');
    // Only the sweep after `spoil` misses.
    expect(report.regions).toEqual({ small: expect.objectContaining({ records: 3 * 2 * 64, misses: 64 }) });
    expect(report.caches.L1D).toMatchObject({ accesses: 3 * 2 * 64, misses: 64, classes: { cold: 0 } });
    expect(report.trace.instructions).toBe(report.source.lines.reduce((sum, { fetches }) => sum + fetches, 0));
    expect(report.profile.counted).toBe('in sweep');
  });

  test("Callgrind's macros are the marks", () => {
    const { regions } = profileSource('a.c', text, '--marks').report;
    expect([regions.small.records, regions.small.misses, regions.large]).toEqual([2 * 64, 0, undefined]);
    expect(profileSource('a.c', text).stderr).toContain('--marks counts only between them');
  });

  test('a function that never ran is named', () => {
    expect(profileSource('a.c', text, '--function', 'swep').report).toMatchObject({
      trace: { records: 0 },
      warnings: ['Nothing was counted, since no function called "swep" ran'],
    });
  });
});

test('a long run is counted to its end, and its stored parts are where the misses are', () => {
  const text = `volatile int cheap[256], dear[1 << 20];
int main(void) {
  for (int i = 0; i < 12000000; i++) cheap[i & 255]++;
  for (int i = 0; i < 1 << 20; i += 16) dear[i] = i;
}`;
  const { hitmap, read } = project({ 'a.c': text });
  const report = JSON.parse(hitmap('profile --json --flags=-O2 a.c').stdout);
  expect(report.regions).toMatchObject({ cheap: { records: 24_000_000 }, dear: { misses: 65536 } });
  expect(report.profile.stored.shareOfRecords).toBeLessThan(0.1);
  expect(report.profile.stored.shareOfMisses).toBeGreaterThan(0.9);

  const captured = hitmap('capture -o a.trace --json --flags=-O2 a.c');
  expect(JSON.parse(captured.stdout).regions.dear.misses).toBe(65536);
  expect(captured.stderr).toMatch(/This trace has \d parts? of the run/);
  expect(read('a.trace')).toMatch(/^region dear /m);
});

test('the engine has a thread of its own, and repeated fetches are only counted', () => {
  const { run, hitmap, read, pathOf } = project({
    'a.c': 'int main(void) { for (int i = 0; i < 5000000; i++) __asm__("nop"); }',
  });
  run('gcc -g -O2 -falign-loops=64 a.c -o a');
  const env = { NODE_OPTIONS: `--require ${path.resolve('test/support/decoding-spy.cjs')}`, SPY_LOG: pathOf('log') };
  const { trace, profile } = JSON.parse(hitmap('profile --json a', '', env).stdout);
  // Only two million records can be stored.
  expect([trace.instructions > 15_000_000, profile.stored.isWhole]).toEqual([true, true]);
  expect(read('log').includes('cached engine.js')).toBe(os.availableParallelism() > 1);
});

test('a Rust executable has its misses on its own lines and fields', { tags: ['rustc'] }, () => {
  const text = `#[derive(Clone, Default)]
struct Star { place: [f64; 15], light: f64 }
fn main() {
    let stars = vec![Star::default(); 20000];
    let mut total = 0.0;
    for _ in 0..8 { total += std::hint::black_box(&stars).iter().map(|star| star.light).sum::<f64>(); }
    std::process::exit(total as i32);
}`;
  const { run, profile } = project({ 'a.rs': text });
  run('rustc -O -g -Awarnings a.rs');
  const { report, at } = profile('a');
  expect(report.source.lines.every(({ file }) => file.endsWith('a.rs'))).toBe(true);
  expect(at('black_box').regions[0]).toEqual({ name: 'stars@a.rs:4', misses: 8 * 20000 });
  expect(report.regions['stars@a.rs:4'].struct).toMatchObject({ name: 'Star', usedFields: ['light'] });
});
