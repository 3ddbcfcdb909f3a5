import { describe, expect, test } from 'vitest';
import { CAPTURE, lineOf, profile } from '../support/capture.mjs';
import { folderWith } from '../support/command-line.mjs';
import { expectPhasesInOrder, PHASES, THREADED_PROGRAMS, withHeaders } from '../support/threaded-programs.mjs';

const LIBRARY = `#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <cstring>
#include <map>
#include <mutex>
#include <thread>
#include <vector>
std::atomic<long> total;
std::mutex lock;
std::condition_variable changed;
bool isReady;
int main(int count, char **) {
  std::vector<char> from(32000, 1);
  std::vector<char> to(32000);
  std::memcpy(to.data(), from.data(), 32000 * count);
  std::map<int, int> counts;
  for (int i = 0; i < 500; i++) counts[i % 100]++;
  std::vector<std::thread> threads;
  for (int t = 0; t < 2; t++) threads.emplace_back([] {
    { std::unique_lock<std::mutex> held(lock); changed.wait(held, [] { return isReady; }); }
    for (int i = 0; i < 1000; i++) total += 1;
  });
  { std::lock_guard<std::mutex> held(lock); isReady = true; }
  changed.notify_all();
  for (auto &thread : threads) thread.join();
  std::printf("%ld %d", total.load(), to[31999]);
}`;

describe.each(['gcc', 'clang'])('built with %s', (compiler) => {
  const tags = [compiler, 'g++'];

  test('the order of accesses respects create, barriers, locks and join', { tags }, () => {
    expectPhasesInOrder(profile('a.c', PHASES, '--compiler', compiler).read('out.trace'));
  });

  test('C++ has its atomics, copies and containers on its own lines, and the same trace each time', { tags }, () => {
    const { report, stderr, hitmap, read } = profile('a.cpp', LIBRARY, '--compiler', compiler);
    const at = (code) =>
      report.source.lines.find(({ file, line }) => file.endsWith('a.cpp') && line === lineOf(LIBRARY, code));
    expect(stderr).toBe('2000 1');
    expect(at('total += 1')).toMatchObject({ accesses: 2000, regions: [{ name: 'total' }] });
    // A read and a write for each 32 bytes, and perhaps a part at the end and the vectors' own pointers.
    expect(at('memcpy').accesses - 2000).toBeOneOf([0, 1, 2, 3, 4]);
    expect(report.regions[`from@a.cpp:${lineOf(LIBRARY, '> from(')}`].records).toBeGreaterThan(1000);
    const first = read('out.trace');
    hitmap([...CAPTURE, 'a.cpp', '--compiler', compiler]);
    expect(read('out.trace') === first).toBe(true);
  });
});

describe('a program does as it would unrecorded', { tags: ['gcc', 'clang'] }, () => {
  const run = (text, ...options) => profile('a.c', withHeaders(text), '--time-limit', '20', ...options);

  test.each(THREADED_PROGRAMS)('with %s, and with no other warning', (_, functions, body, output) => {
    expect(run(`${functions}\nint main(void) { ${body} }`, '--flags=-w').stderr).toBe(output);
  });

  test('with a timed wait for a thread that is in a call which is not followed', () => {
    const worker =
      'void *f(void *_) { system("sleep 0.1"); pthread_mutex_lock(&m); pthread_cond_signal(&c); pthread_mutex_unlock(&m); return 0; }';
    const body =
      'pthread_mutex_lock(&m); pthread_create(&t, 0, f, 0); printf("%d!", pthread_cond_timedwait(&c, &m, &(struct timespec){time(0) + 15, 0}));';
    expect(run(`${worker}\nint main(void) { ${body} }`).stderr).toMatch(/^0!.*does not follow/);
  });

  test('and its mappings, arguments and blocks have their names and the same addresses each time', () => {
    const text = `void *make(int size) { return malloc(size); }
      int main(int count, char **words) {
        volatile char *x = malloc(99), *y = malloc(99), *z;
        if ((z = calloc(9, 9)) == NULL) return 1;
        volatile char *wrapped =
          make(99);
        volatile char *mapped = mmap(0, 4 << 20, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        *x = *y = *z = *wrapped = mapped[9999] = words[1][2];
      }`;
    const [first, second] = [0, 1].map(() => run(text, '--', 'hello'));
    const records = ({ read }) => read('out.trace').replace(/^source .*/gm, '');
    expect(records(first)).toBe(records(second));
    const used = Object.entries(first.report.regions).filter(([, region]) => region.records > 0);
    expect(used.map(([name]) => name.replace(/@.*/, '')).sort()).toEqual(['argv', 'mapped', 'wrapped', 'x', 'y', 'z']);
  });

  test('and Clang does not hide a loop in vectors', () => {
    const text = 'float a[4096], b[4096]; int main(void) { for (int i = 0; i < 4096; i++) a[i] += b[i]; }';
    expect(run(text, '--compiler', 'clang', '--flags', '-O3 -march=native').report.trace.records).toBe(3 * 4096);
  });
});

describe('when it goes wrong', { tags: ['cc'] }, () => {
  const FILL = 'volatile int a[1000];\nint main(void) {\n  for (int i = 0; i < 1000; i++) a[i] = i;\n';
  test.each([
    ['a crash', `${FILL}__builtin_trap(); }`, [], 2, /crashed with .*SIG(ILL|TRAP)/, 1000],
    ['no end', `${FILL}for (;;); }`, ['--time-limit', '1'], 2, /had not ended after the time limit of 1 s/, 1000],
    [
      'the cap',
      `${FILL}for (;;) a[0]++; }`,
      ['--max-records', '1,500'],
      0,
      /stopped at the cap of 1,500 records/,
      1500,
    ],
    ['a failing status', `${FILL}return 3; }`, [], 0, /ended with status 3/, 1000],
  ])('%s is said, in the trace too, and what came before is kept', (_, text, options, status, message, records) => {
    const { hitmap } = folderWith({ 'a.c': text });
    expect(hitmap([...CAPTURE, 'a.c', '--no-simulate', ...options])).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
    const again = hitmap('run desktop out.trace --json');
    expect(again.stderr).toMatch(message);
    expect(JSON.parse(again.stdout).regions.a.records).toBe(records);
  });

  test.each([
    ['int main(void) {\n  retrn 0;\n}', [], /a\.c:2:3: error: a\.c did not compile: .*retrn/],
    ['void f(void); int main(void) { f(); }', [], /did not link: undefined reference to .f/],
    ['int main(void) {}', ['--compiler', 'no-such-cc'], /"no-such-cc" is not installed/],
    ['int main(void) {}', ['-o', 'a.c'], /would overwrite/],
    ['int main(void) {}', ['-o', 'a.h'], /would overwrite/],
    ['int main(void) {}', ['--flags=-static'], /cannot be recorded with -static/],
  ])('%j %j is refused, and the old trace stays', (text, options, message) => {
    const { hitmap, read, list } = folderWith({ 'a.c': text, 'out.trace': 'R 0\n' });
    expect(hitmap([...CAPTURE, 'a.c', ...options])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect([list(), read('out.trace'), read('a.c')]).toEqual([['a.c', 'out.trace'], 'R 0\n', text]);
  });

  test('names, flags and arguments reach no shell', () => {
    const name = 'é $(touch x); "a".c';
    const text = '#include <stdio.h>\nint main(int n, char **v) { printf("%s|%s", WORD, v[1]); }';
    const { stderr, list, report } = profile(name, text, '--flags', `'-DWORD="\`touch y\`"'`, '--', '$(touch z) -o');
    expect(stderr).toBe('`touch y`|$(touch z) -o');
    expect(list()).toEqual(['out.trace', name]);
    expect(report.source.lines[0].file.endsWith(name)).toBe(true);
  });
});
