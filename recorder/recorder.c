// Hitmap's recorder, for Linux with glibc. It takes the place of ThreadSanitizer's runtime: compile a program with
// -g -fsanitize=thread, compile this without, and link the two without it. MIT licence.
#undef _FORTIFY_SOURCE
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <linux/futex.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

#include "log.h"
#include "turns.h"
#include "pthreads.h"
#include "c11.h"
#include "accesses.h"
#include "heap.h"

// Hitmap looks for this name, which changes with the layout of the log.
const char hitmap_recorder_1 = 1;

static void stop_recording(void) {
  journal.is_open = 0;
  running = NULL;
}

// Each instrumented file calls this before its other constructors.
void __tsan_init(void) {
  if (self) return;
  open_log();
  if (!journal.is_open) return;
  pthread_key_create(&ending, end_thread);
  pthread_setspecific(ending, (void *)1);
  pthread_atfork(NULL, NULL, stop_recording);
  struct thread *first = add_thread(0, READY);
  first->system_id = getpid();
  first->handle = pthread_self();
  running = self = first;
  await_turn();
}

static int (*program_main)(int, char **, char **);

// Where the stack starts within a page differs from run to run, so main gets a frame that starts on one, and a
// list of arguments that is not on the stack.
static int aligned_main(int count, char **arguments, char **environment) {
  _Alignas(PAGE) volatile char page[1];
  const size_t largest = (size_t)1 << 32;
  struct rlimit limit = {largest, largest};
  getrlimit(RLIMIT_STACK, &limit);
  if (enter()) log_stack((uintptr_t)page, limit.rlim_cur < largest ? limit.rlim_cur : largest);
  static char *argv[256];
  if (enter() && count > 0) append(ARGUMENTS, (uintptr_t)arguments[0], 0, 0);
  for (int index = 0; count < 256 && index < count; index++) argv[index] = ((char *volatile *)arguments)[index];
  int status = program_main(count, count < 256 ? argv : arguments, environment);
  page[0] = 0;
  return status;
}

int __libc_start_main(int (*main)(int, char **, char **), int count, char **arguments, void *init, void *fini, void *loader_fini, void *stack_end) {
  program_main = main;
  return REAL(__libc_start_main)(aligned_main, count, arguments, init, fini, loader_fini, stack_end);
}
