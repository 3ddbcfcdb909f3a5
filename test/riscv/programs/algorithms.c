// What a compiler makes of ordinary code: recursion, tables of jumps, function pointers, and libgcc's wide arithmetic.
#include "start.h"

static u32 state = 2026;
static u32 next(void) { return state = state * 1664525 + 1013904223; }
static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static int rising(short a, short b) { return a < b; }

static void sort(short *items, int length, int (*volatile before)(short, short)) {
  for (int i = 1; i < length; i++)
    for (int j = i; j > 0 && before(items[j], items[j - 1]); j--) {
      short held = items[j];
      items[j] = items[j - 1];
      items[j - 1] = held;
    }
}

static void work(void) {
  short items[200];
  for (int i = 0; i < 200; i++) items[i] = next() >> 16;
  sort(items, 200, rising);
  for (int i = 0; i < 200; i++) note(items[i]);
  note(fibonacci(18));
  for (int i = 0; i < 600; i++) {
    long long wide = (long long)(int)next() * next(), by = (int)next() >> i % 31 | 1;
    switch (next() >> 29) {
      case 0: note(wide / by); break;
      case 1: note(wide % by); break;
      case 2: note((unsigned long long)wide >> i % 64); break;
      case 3: note((signed char)wide); break;
      case 4: note((double)wide / by / 1e10); break;
      case 5: note(__builtin_clz(by)); break;
      default: note(wide >> 32);
    }
  }
}
