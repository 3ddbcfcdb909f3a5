// @module-tag valgrind
// @module-tag gcc
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { exampleText } from '../support/capture.mjs';
import { BIN } from '../support/command-line.mjs';
import { profileSource, project } from '../support/profile.mjs';
import { expectPhasesInOrder, PHASES, THREADED_PROGRAMS, threadedProgram } from '../support/threaded-programs.mjs';

test('the order of accesses respects create, barriers, locks and join', () => {
  const { hitmap, read } = project({ 'a.c': PHASES });
  expect(hitmap('capture -o a.trace --no-simulate --flags=-O2 a.c')).toMatchObject({ status: 0, stderr: '' });
  expectPhasesInOrder(read('a.trace'));
});

test.each([
  ['false sharing', exampleText('false-sharing')],
  ['locks and barriers', PHASES],
])('with %s, every run has the same figures, on one CPU too', { tags: ['taskset'] }, (_, text) => {
  const { run, profile, pathOf } = project({ 'a.c': text });
  run('gcc -g -O2 -pthread a.c -o a');
  const { report } = profile('./a');
  const args = ['-c', '0', process.execPath, BIN, 'profile', '--json', '--no-findings', './a'];
  expect(JSON.parse(execFileSync('taskset', args, { cwd: pathOf('.'), stdio: 'pipe' }))).toEqual(report);
  expect(profile('./a').report).toEqual(report);
  expect(report.warnings).toEqual([]);
});

test('spare cores change no figure', () => {
  const { run, profile, hitmap } = project({ 'a.c': PHASES });
  run('gcc -g -O2 -pthread a.c -o a');
  const figuresOf = ({ caches, cores, coherence, timing }) => ({ caches, cores, coherence, timing });
  expect(figuresOf(profile('./a').report)).toEqual(
    figuresOf(JSON.parse(hitmap('capture -o a.trace --json ./a').stdout)),
  );
});

test("OpenMP's threads are cores that take turns write by write, and padding ends their false sharing", () => {
  const text = `#include <omp.h>
struct { volatile long reads; char gap[GAP]; volatile long writes; } __attribute__((aligned(64))) totals;
int main(void) {
#pragma omp parallel
  {
    volatile long *own = omp_get_thread_num() == 0 ? &totals.reads : &totals.writes;
    if (omp_get_thread_num() >= 2) own = 0;
#pragma omp barrier
#pragma GCC unroll 8
    for (int i = 0; own && i < 40000; i++) ++*own;
  }
}`;
  const [shared, padded] = [8, 56].map((gap) => profileSource('a.c', text, `--flags=-fopenmp -DGAP=${gap}`).report);
  expect(shared.profile.threads).toBe(4);
  // Two threads that alternate take the line from each other at every increment.
  expect(shared.regions.totals.sharing.false).toBeGreaterThan(0.9 * 2 * 40000);
  expect(shared.regions.totals.fields.filter(({ misses }) => misses > 30000).map(({ name }) => name)).toEqual([
    'reads',
    'writes',
  ]);
  expect(padded.regions.totals.sharing.false).toBe(0);
});

test.each([
  ...THREADED_PROGRAMS,
  [
    'an exit while another thread waits',
    'void *f(void *_) { pthread_mutex_lock(&m); for (;;) pthread_cond_wait(&c, &m); }',
    'pthread_create(&t, 0, f, 0); while (n < 90000) n++; printf("1");',
    '1',
  ],
  [
    'a spin on a flag',
    'void *f(void *_) { while (n == 0); n = 2; return 0; }',
    'pthread_create(&t, 0, f, 0); n = 1; while (n == 1); printf("%d", n);',
    '2',
  ],
  [
    'a pipe between threads',
    'int p[2], q[2]; void *f(void *_) { char b; while (read(p[0], &b, 1) > 0) write(q[1], &b, 1); return 0; }',
    'char b; pipe(p); pipe(q); pthread_create(&t, 0, f, 0); for (; n < 300; n++) write(p[1], "x", 1), read(q[0], &b, 1); close(p[1]); pthread_join(t, 0); printf("%d", n);',
    '300',
  ],
  [
    'a wait that times out while another thread spins',
    'void *f(void *_) { struct timespec a; timespec_get(&a, TIME_UTC); a.tv_sec++; pthread_mutex_lock(&m); n = pthread_cond_timedwait(&c, &m, &a) != 0; return 0; }',
    'pthread_create(&t, 0, f, 0); while (!n); printf("%d", n);',
    '1',
  ],
  [
    'a main that ends first',
    'void *f(void *_) { while (n < 50000) n++; printf("%d", n); return 0; }',
    'pthread_create(&t, 0, f, 0); pthread_exit(0);',
    '50000',
  ],
  [
    'a child process of a thread',
    'void *f(void *_) { n = system("exit 3") >> 8; return 0; }',
    'pthread_create(&t, 0, f, 0); pthread_join(t, 0); printf("%d", n);',
    '3',
  ],
  [
    'more threads than cores',
    'pthread_barrier_t b; void *f(void *_) { pthread_barrier_wait(&b); return 0; }',
    'pthread_t all[40]; pthread_barrier_init(&b, 0, 40); for (; n < 40; n++) pthread_create(&all[n], 0, f, 0); while (n) pthread_join(all[--n], 0); printf("0");',
    '0hitmap: warning: The program ran 41 threads at once, and they shared 16 cores. Set "cores: 41" for more\n',
  ],
])('a program with %s does as it would by itself', (_, functions, body, output) => {
  const { stderr } = profileSource('a.c', threadedProgram(functions, body), '--flags=-latomic', '--time-limit', '60');
  expect(stderr.replace(/hitmap: warning: (A thread slept|The program started other).*\n/g, '')).toBe(output);
});
