// Programs with which both recorders of threads are tested.
import { expect } from 'vitest';
import { decode } from './decode.mjs';

export const PHASES = `#include <pthread.h>
volatile long before, first[3], second[3], guarded, after;
pthread_barrier_t barrier;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *work(void *own) {
  long id = (long)own;
  for (int i = 0; i < 700 * (id + 1); i++) first[id]++;
  pthread_barrier_wait(&barrier);
  second[id]++;
  for (int i = 0; i < 50; i++) {
    pthread_mutex_lock(&lock);
    for (int j = 0; j < 10; j++) guarded = j;
    pthread_mutex_unlock(&lock);
  }
  return 0;
}
int main(void) {
  pthread_t threads[3];
  pthread_barrier_init(&barrier, 0, 3);
  for (int i = 0; i < 3000; i++) before++;
  for (long i = 0; i < 3; i++) pthread_create(&threads[i], 0, work, (void *)i);
  for (int i = 0; i < 3; i++) pthread_join(threads[i], 0);
  after = 1;
}`;

const HEADERS = ['pthread', 'stdio', 'stdlib', 'sys/mman', 'threads', 'time', 'unistd']
  .map((name) => `#include <${name}.h>\n`)
  .join('');
const SHARED = 'pthread_t t; pthread_mutex_t m; pthread_cond_t c; volatile int n;\n';

export const withHeaders = (text) => HEADERS + SHARED + text;

export const threadedProgram = (functions, body) => withHeaders(`${functions}\nint main(void) { ${body} }`);

/** What each is about, its functions, the body of its `main`, and what it prints. */
export const THREADED_PROGRAMS = [
  [
    "C11's threads",
    'mtx_t x; int f(void *_) { mtx_lock(&x); n++; mtx_unlock(&x); return 7; }',
    'int r; thrd_create(&t, f, 0); f(0); thrd_join(t, &r); printf("%d", r + n);',
    '9',
  ],
  [
    'a cancelled wait',
    'void *f(void *_) { pthread_mutex_lock(&m); for (;;) pthread_cond_wait(&c, &m); }',
    'void *r; pthread_create(&t, 0, f, 0); usleep(100); pthread_cancel(t); pthread_join(t, &r); printf("%d", r == PTHREAD_CANCELED);',
    '1',
  ],
  [
    'sleeps side by side',
    'void *f(void *_) { usleep(200000); return 0; }',
    'struct timespec a, b; timespec_get(&a, TIME_UTC); pthread_create(&t, 0, f, 0); f(0); pthread_join(t, 0); timespec_get(&b, TIME_UTC); printf("%d", (b.tv_sec - a.tv_sec) * 1e9 + b.tv_nsec - a.tv_nsec >= 2e8);',
    '1',
  ],
  [
    'a contended once',
    'pthread_once_t o; void g(void) { while (n < 5000) n++; } void *f(void *_) { pthread_once(&o, g); return 0; }',
    'pthread_create(&t, 0, f, 0); f(0); printf("%d", n); pthread_join(t, 0);',
    '5000',
  ],
  [
    'a mutex that checks',
    '',
    'pthread_mutexattr_t a = {0}; pthread_mutexattr_settype(&a, PTHREAD_MUTEX_ERRORCHECK); pthread_mutex_init(&m, &a); pthread_mutex_lock(&m); printf("%d", pthread_mutex_lock(&m) != 0);',
    '1',
  ],
  ['a wide atomic', '__int128 w;', '__atomic_fetch_add(&w, 5, 5); printf("%d", (int)__atomic_load_n(&w, 5));', '5'],
];

/** `trace` is a capture of `PHASES`. */
export function expectPhasesInOrder(trace) {
  const { records, directives } = decode(trace);
  const placesIn = (name) => {
    const { start, end } = directives.find(({ region }) => region?.name === name).region;
    return records.flatMap(({ address }, index) => (address >= start && address < end ? [index] : []));
  };
  const phases = ['before', 'first', 'second', 'after'].map(placesIn);
  expect(phases.map(({ length }) => length)).toEqual([6000, 8400, 6, 1]);
  phases.slice(1).forEach((phase, index) => expect(phase[0]).toBeGreaterThan(phases[index].at(-1)));
  const holders = placesIn('guarded').map((index) => records[index].core);
  expect(holders).toHaveLength(1500);
  expect(holders).toEqual(holders.map((_, index) => holders[index - (index % 10)]));
  expect(placesIn('guarded').at(-1)).toBeLessThan(phases[3][0]);
}
