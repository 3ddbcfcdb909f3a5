// One thread runs at a time, so that a run does not depend on the OS. Each has a clock, which counts its accesses.
// The turn goes to the ready thread whose clock is earliest, after a quantum and before any synchronisation.

enum { QUANTUM = 1024, KEPT_CALLERS = 64, PATIENCE_NS = 5 * 1000 * 1000 };

enum state {
  READY,   // Also one that waits with a time limit, which its clock is then set to.
  WAITING,
  AWAY,    // Blocked in a call that is not followed here.
  ENDED,
};

struct thread {
  uint64_t clock, waiting_since;
  enum state state;
  const void *awaited;
  uint32_t id;
  pid_t system_id;
  pthread_t handle;
  int wake_ups;           // A futex.
  volatile int is_inside; // The recorder is not entered twice, as by a signal handler.
  int is_cancellable;     // In the wait that it is in.
  struct thread *next;
  void *(*start)(void *), *argument;
  const void *callers[KEPT_CALLERS];
  unsigned depth;
  const void *range_end; // Of the range that it wrote last, and when.
  uint64_t range_time;
};

static __thread struct thread *self;
static struct thread *threads, *volatile running;
static uint64_t turn_start, turn_end;
static uint32_t thread_count;
static char is_locked, has_unseen_wait, has_had_unseen_wait;
static pthread_key_t ending;

static void lock_turns(void) {
  while (__atomic_test_and_set(&is_locked, __ATOMIC_ACQUIRE)) syscall(SYS_sched_yield);
}

static void unlock_turns(void) { __atomic_clear(&is_locked, __ATOMIC_RELEASE); }

// Not from malloc, which would move the program's own blocks.
static struct thread *add_thread(uint64_t clock, enum state state) {
  struct thread *thread = map(NULL, sizeof *thread, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (thread == MAP_FAILED) abort();
  thread->clock = clock;
  thread->state = state;
  lock_turns();
  thread->id = thread_count++;
  thread->next = threads;
  threads = thread;
  unlock_turns();
  return thread;
}

static struct thread *earliest_ready(void) {
  struct thread *earliest = NULL;
  // The list has the newest first, so a tie goes to the oldest.
  for (struct thread *each = threads; each; each = each->next)
    if (each->state == READY && (!earliest || each->clock <= earliest->clock)) earliest = each;
  return earliest;
}

// Takes the lock held, and releases it.
static void pass_turn(void) {
  struct thread *next = earliest_ready();
  int is_other = next && next != self;
  running = next;
  if (is_other) __atomic_fetch_add(&next->wake_ups, 1, __ATOMIC_SEQ_CST);
  unlock_turns();
  if (is_other) syscall(SYS_futex, &next->wake_ups, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

static int is_asleep(pid_t system_id) {
  char text[512];
  snprintf(text, sizeof text, "/proc/self/task/%d/stat", (int)system_id);
  int file = (int)syscall(SYS_openat, AT_FDCWD, text, O_RDONLY | O_CLOEXEC);
  long length = syscall(SYS_read, file, text, sizeof text - 1);
  syscall(SYS_close, file);
  text[length > 0 ? length : 0] = 0;
  const char *name_end = strrchr(text, ')');
  return name_end && name_end[2] == 'S';
}

// Takes the turn from a thread that has been blocked for two looks in a row, and may be waiting for this one.
static void look_for_blocked(struct thread **suspect, uint64_t *its_clock) {
  lock_turns();
  struct thread *holder = running;
  int is_blocked = holder && self->state == READY && !holder->is_inside && is_asleep(holder->system_id);
  if (is_blocked && holder == *suspect && holder->clock == *its_clock) {
    holder->state = AWAY;
    has_unseen_wait = has_had_unseen_wait = 1;
    pass_turn();
    return;
  }
  *suspect = is_blocked ? holder : NULL;
  *its_clock = is_blocked ? holder->clock : 0;
  unlock_turns();
}

static void await_turn(void) {
  struct thread *suspect = NULL;
  uint64_t its_clock = 0;
  for (int seen; seen = __atomic_load_n(&self->wake_ups, __ATOMIC_SEQ_CST), running != self;) {
    struct timespec patience = {0, PATIENCE_NS};
    if (syscall(SYS_futex, &self->wake_ups, FUTEX_WAIT_PRIVATE, seen, &patience, NULL, 0) < 0 && errno == ETIMEDOUT)
      look_for_blocked(&suspect, &its_clock);
  }
  append(SWITCH, turn_start = self->clock, self->id, 0);
  turn_end = self->clock + QUANTUM;
  if (has_unseen_wait) append(UNSEEN_WAIT, 0, 0, 0);
  has_unseen_wait = 0;
}

// Takes the lock held. Returns once it is this thread's turn again.
static void give_way(void) {
  int program_error = errno;
  pass_turn();
  await_turn();
  errno = program_error;
}

// Lets every thread whose clock is earlier catch up.
static void wait_to_be_earliest(void) {
  self->is_inside = 1;
  lock_turns();
  turn_end = self->clock + QUANTUM;
  if (earliest_ready() == self) unlock_turns();
  else give_way();
  self->is_inside = 0;
}

// For a thread that was away, or that the recorder did not see start.
static struct thread *rejoin(void) {
  if (!journal.is_open || (self && (self->is_inside || self->state == ENDED))) return NULL;
  int program_error = errno;
  if (!self) {
    self = add_thread(0, AWAY);
    self->system_id = (pid_t)syscall(SYS_gettid);
    self->handle = pthread_self();
    pthread_setspecific(ending, (void *)1);
    has_unseen_wait = has_had_unseen_wait = 1;
  }
  self->is_inside = 1;
  lock_turns();
  uint64_t now = running ? running->clock : turn_start;
  if (self->clock < now) self->clock = now;
  self->state = READY;
  if (running) unlock_turns();
  else pass_turn();
  await_turn();
  self->is_inside = 0;
  errno = program_error;
  return self;
}

// This thread, once it has the turn. Null if nothing is to be recorded.
static inline struct thread *enter(void) {
  struct thread *thread = self;
  return thread && thread == running && !thread->is_inside ? thread : rejoin();
}

static inline void log_access(struct thread *thread, enum kind kind, const volatile void *address, size_t size, const void *caller) {
  if (journal.records_left-- == 0) stop_with(CAPPED);
  append(kind, (uintptr_t)address, code_of(caller), (uint32_t)size);
  thread->clock++;
}

__attribute__((noinline)) static void record(enum kind kind, const volatile void *address, size_t size, const void *caller) {
  struct thread *thread = enter();
  if (!thread) return;
  if (thread->clock >= turn_end) wait_to_be_earliest();
  log_access(thread, kind, address, size, caller);
}

#define NO_LIMIT UINT64_MAX

// Returns whether it was woken before the limit, in which a nanosecond counts as an access.
static int wait_for(const void *object, uint64_t limit) {
  self->is_inside = 1;
  lock_turns();
  self->awaited = object;
  self->waiting_since = self->clock;
  if (limit == NO_LIMIT) self->state = WAITING;
  else self->clock += limit;
  give_way();
  int was_woken = self->awaited == NULL;
  self->awaited = NULL;
  self->is_inside = 0;
  return was_woken;
}

// Wakes those that have waited longest.
static void wake(const void *object, unsigned count) {
  lock_turns();
  for (; count > 0; count--) {
    struct thread *first = NULL;
    for (struct thread *each = threads; each; each = each->next)
      if (each->awaited == object && (!first || each->waiting_since <= first->waiting_since)) first = each;
    if (!first) break;
    first->awaited = NULL;
    first->state = READY;
    first->clock = self->clock > first->waiting_since ? self->clock : first->waiting_since;
  }
  unlock_turns();
}
