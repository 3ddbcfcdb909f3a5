/* Preloaded, it prints the size of each block and the calls that led to it, as `object+address`. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <execinfo.h>
#include <stdio.h>
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);
static __thread int busy;

__attribute__((noinline)) static void note(size_t size) {
  if (busy) return;
  busy = 1;
  void *calls[14];
  int count = backtrace(calls, 14);
  fprintf(stderr, "block %zu", size);
  Dl_info info;
  for (int i = 2; i < count && dladdr(calls[i], &info); i++)
    fprintf(stderr, " %s+%td", info.dli_fname, (char *)calls[i] - 1 - (char *)info.dli_fbase);
  fputc('\n', stderr);
  busy = 0;
}

void *malloc(size_t size) { return note(size), __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return note(count * size), __libc_calloc(count, size); }
void *realloc(void *old, size_t size) { return note(size), __libc_realloc(old, size); }
int posix_memalign(void **out, size_t step, size_t size) { return note(size), !(*out = __libc_memalign(step, size)); }
