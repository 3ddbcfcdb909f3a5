// The C library's threads, locks and sleeps, done in turns. Each happens when its thread's clock is the earliest.

static void *next_symbol(const char *name) {
  // Without its version, a condition variable's function may be an ancient one.
  void *found = strncmp(name, "pthread_cond_", 13) == 0 ? dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2") : NULL;
  return found ? found : dlsym(RTLD_NEXT, name);
}

#define REAL(name) ({ static void *real; (__typeof__(&name))(real ? real : (real = next_symbol(#name))); })
#define CALLER __builtin_return_address(0)
#define EVERYONE UINT_MAX

// Returns false if nothing is being recorded. The object's first word counts as read and written.
static int synchronise(const volatile void *object, const void *caller) {
  if (!enter()) return 0;
  wait_to_be_earliest();
  log_access(self, MODIFY, object, 4, caller);
  return 1;
}

static uint64_t nanoseconds_of(const struct timespec *span) {
  const time_t a_day = 86400;
  return span->tv_sec < 0 ? 0 : (uint64_t)(span->tv_sec < a_day ? span->tv_sec : a_day) * 1000000000 + (uint64_t)span->tv_nsec;
}

static uint64_t real_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

// Returns whether it was woken. It times out only once both its own clock and the real one say so.
static int wait_at_most(const void *object, uint64_t limit) {
  const uint64_t deadline = real_time() + limit, a_moment = 1000000;
  if (wait_for(object, limit)) return 1;
  for (uint64_t now; (now = real_time()) < deadline;) {
    // A thread that is away may come back to wake it.
    uint64_t nap = has_had_unseen_wait && deadline - now > a_moment ? a_moment : deadline - now;
    struct timespec span = {(time_t)(nap / 1000000000), (long)(nap % 1000000000)};
    self->is_inside = 1;
    syscall(SYS_clock_nanosleep, CLOCK_MONOTONIC, 0, &span, NULL);
    self->is_inside = 0;
    if (has_had_unseen_wait && wait_for(object, a_moment)) return 1;
  }
  return 0;
}

// `deadline` may be null.
static int wait_until(const void *object, clockid_t clock, const struct timespec *deadline) {
  if (!deadline) return wait_for(object, NO_LIMIT);
  struct timespec now;
  clock_gettime(clock, &now);
  int64_t left = (int64_t)nanoseconds_of(&(struct timespec){deadline->tv_sec - now.tv_sec, 0}) + deadline->tv_nsec - now.tv_nsec;
  // To a whole millisecond, so that the little time that the call took makes no difference.
  return wait_at_most(object, deadline->tv_sec < now.tv_sec || left <= 0 ? 1 : (uint64_t)(left / 1000000 + 1) * 1000000);
}

static void log_stack(uintptr_t top, size_t size) { append(STACK, top, (uint32_t)(size / PAGE), 0); }

// The destructor of a key. It sets the key again at first, so as to run after those of the program.
static void end_thread(void *round) {
  if ((uintptr_t)round < PTHREAD_DESTRUCTOR_ITERATIONS) {
    pthread_setspecific(ending, (char *)round + 1);
    return;
  }
  if (!enter()) return;
  wait_to_be_earliest();
  append(THREAD_END, 0, 0, 0);
  wake(self, EVERYONE);
  self->is_inside = 1;
  lock_turns();
  struct thread **link = &threads;
  while (*link != self) link = &(*link)->next;
  *link = self->next;
  self->state = ENDED;
  pass_turn();
}

static void *run_thread(void *thread) {
  self = thread;
  self->system_id = (pid_t)syscall(SYS_gettid);
  await_turn();
  pthread_attr_t attributes;
  void *bottom;
  size_t size;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
    log_stack((uintptr_t)bottom + size, size);
  }
  pthread_setspecific(ending, (void *)1);
  self->is_inside = 0;
  return self->start(self->argument);
}

// Only one thread runs at a time, and handing over is many times quicker on one CPU.
static void keep_to_one_cpu(void) {
  cpu_set_t cpus;
  int cpu = sched_getcpu();
  if (cpu < 0 || cpu >= CPU_SETSIZE) return;
  CPU_ZERO(&cpus);
  CPU_SET(cpu, &cpus);
  sched_setaffinity(0, sizeof cpus, &cpus);
}

int pthread_create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
  if (!enter()) return REAL(pthread_create)(handle, attributes, start, argument);
  wait_to_be_earliest();
  self->is_inside = 1;
  if (thread_count == 1) keep_to_one_cpu();
  struct thread *child = add_thread(self->clock, WAITING);
  child->is_inside = 1;
  child->start = start;
  child->argument = argument;
  int failure = REAL(pthread_create)(handle, attributes, run_thread, child);
  if (!failure) child->handle = *handle;
  if (!failure) child->state = READY;
  self->is_inside = 0;
  return failure;
}

int pthread_join(pthread_t handle, void **result) {
  if (!enter()) return REAL(pthread_join)(handle, result);
  wait_to_be_earliest();
  for (struct thread *each = threads; each; each = each->next) {
    if (each == self || !pthread_equal(each->handle, handle)) continue;
    wait_for(each, NO_LIMIT);
    break;
  }
  self->is_inside = 1;
  int failure = REAL(pthread_join)(handle, result);
  self->is_inside = 0;
  return failure;
}

// Tries `attempt`, an error number, until it is not `busy`.
#define ACQUIRE(object, attempt, busy, clock, deadline) ({                             \
  int outcome;                                                                         \
  while ((outcome = (attempt)) == (busy) && wait_until((const void *)(object), clock, deadline)) {} \
  outcome == (busy) ? ETIMEDOUT : outcome;                                             \
})

#define LOCK(name, type, attempt) \
  int name(type *lock) { return synchronise(lock, CALLER) ? ACQUIRE(lock, REAL(attempt)(lock), EBUSY, 0, NULL) : REAL(name)(lock); }
#define TRY_LOCK(name, type) \
  int name(type *lock) { return synchronise(lock, CALLER), REAL(name)(lock); }
#define UNLOCK(name, type)                                            \
  int name(type *lock) {                                              \
    if (synchronise(lock, CALLER)) wake((const void *)lock, EVERYONE); \
    return REAL(name)(lock);                                          \
  }

LOCK(pthread_rwlock_rdlock, pthread_rwlock_t, pthread_rwlock_tryrdlock)
LOCK(pthread_rwlock_wrlock, pthread_rwlock_t, pthread_rwlock_trywrlock)
LOCK(pthread_spin_lock, pthread_spinlock_t, pthread_spin_trylock)
TRY_LOCK(pthread_mutex_trylock, pthread_mutex_t)
TRY_LOCK(pthread_rwlock_tryrdlock, pthread_rwlock_t)
TRY_LOCK(pthread_rwlock_trywrlock, pthread_rwlock_t)
TRY_LOCK(pthread_spin_trylock, pthread_spinlock_t)
TRY_LOCK(sem_trywait, sem_t)
UNLOCK(pthread_mutex_unlock, pthread_mutex_t)
UNLOCK(pthread_rwlock_unlock, pthread_rwlock_t)
UNLOCK(pthread_spin_unlock, pthread_spinlock_t)
UNLOCK(sem_post, sem_t)

// What a second lock by the owner does depends on the kind of mutex.
int pthread_mutex_lock(pthread_mutex_t *lock) {
  if (!synchronise(lock, CALLER) || lock->__data.__owner == self->system_id) return REAL(pthread_mutex_lock)(lock);
  return ACQUIRE(lock, REAL(pthread_mutex_trylock)(lock), EBUSY, 0, NULL);
}

// glibc keeps 1 in the low bits while the action runs, and 2 once it has. An action that throws wakes nobody, hence the limit.
int pthread_once(pthread_once_t *once, void (*action)(void)) {
  if ((*once & 2) != 0 || !self || self != running || self->is_inside) return REAL(pthread_once)(once, action);
  wait_to_be_earliest();
  while ((*once & 3) == 1) wait_for(once, 64 * QUANTUM);
  int failure = REAL(pthread_once)(once, action);
  if (enter()) wake(once, EVERYONE);
  return failure;
}

// The waits here are where a thread is cancelled, so one that waits is woken.
int pthread_cancel(pthread_t handle) {
  if (!enter()) return REAL(pthread_cancel)(handle);
  wait_to_be_earliest();
  for (struct thread *each = threads; each; each = each->next) {
    if (!pthread_equal(each->handle, handle) || !each->awaited || !each->is_cancellable) continue;
    each->awaited = &each->is_cancellable;
    wake(each->awaited, 1);
  }
  return REAL(pthread_cancel)(handle);
}

#define CANCELLABLE(wait) ({ self->is_cancellable = 1; int waited = (wait); self->is_cancellable = 0; waited; })

int sem_wait(sem_t *semaphore) {
  if (!synchronise(semaphore, CALLER)) return REAL(sem_wait)(semaphore);
  for (pthread_testcancel(); REAL(sem_trywait)(semaphore) != 0; pthread_testcancel()) {
    if (errno != EAGAIN) return -1;
    CANCELLABLE(wait_for(semaphore, NO_LIMIT));
  }
  return 0;
}

static int wait_on(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
  pthread_testcancel();
  REAL(pthread_mutex_unlock)(mutex);
  wake(mutex, EVERYONE);
  int was_woken = CANCELLABLE(wait_until(condition, clock, deadline));
  int failure = ACQUIRE(mutex, REAL(pthread_mutex_trylock)(mutex), EBUSY, 0, NULL);
  pthread_testcancel();
  return failure ? failure : was_woken ? 0 : ETIMEDOUT;
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
  return synchronise(condition, CALLER) ? wait_on(condition, mutex, 0, NULL) : REAL(pthread_cond_wait)(condition, mutex);
}

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
  if (!synchronise(condition, CALLER)) return REAL(pthread_cond_timedwait)(condition, mutex, deadline);
  // Its clock is hidden in the condition, but only a date is past the year 2001.
  return wait_on(condition, mutex, deadline->tv_sec > 1000000000 ? CLOCK_REALTIME : CLOCK_MONOTONIC, deadline);
}

#if __GLIBC_PREREQ(2, 30)
int pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *deadline) {
  if (!synchronise(condition, CALLER)) return REAL(pthread_cond_clockwait)(condition, mutex, clock, deadline);
  return wait_on(condition, mutex, clock, deadline);
}
#endif

int pthread_cond_signal(pthread_cond_t *condition) {
  return synchronise(condition, CALLER) ? (wake(condition, 1), 0) : REAL(pthread_cond_signal)(condition);
}

int pthread_cond_broadcast(pthread_cond_t *condition) {
  return synchronise(condition, CALLER) ? (wake(condition, EVERYONE), 0) : REAL(pthread_cond_broadcast)(condition);
}

// Kept in the barrier's own bytes.
struct __attribute__((may_alias)) barrier { unsigned count, arrived; };

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes, unsigned count) {
  if (!journal.is_open || count == 0) return REAL(pthread_barrier_init)(barrier, attributes, count);
  *(struct barrier *)barrier = (struct barrier){count, 0};
  return 0;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) { return journal.is_open ? 0 : REAL(pthread_barrier_destroy)(barrier); }

int pthread_barrier_wait(pthread_barrier_t *barrier) {
  if (!synchronise(barrier, CALLER)) return REAL(pthread_barrier_wait)(barrier);
  struct barrier *own = (struct barrier *)barrier;
  if (++own->arrived < own->count) return wait_for(barrier, NO_LIMIT), 0;
  own->arrived = 0;
  wake(barrier, EVERYONE);
  return PTHREAD_BARRIER_SERIAL_THREAD;
}

// Nothing wakes a sleeper, so any address that is nobody's will do.
static int sleeps_for(uint64_t span) {
  pthread_testcancel();
  return enter() && !CANCELLABLE(wait_at_most(&self->clock, span));
}

int nanosleep(const struct timespec *span, struct timespec *left) { return sleeps_for(nanoseconds_of(span)) ? 0 : REAL(nanosleep)(span, left); }
int usleep(useconds_t span) { return sleeps_for(span * 1000ull) ? 0 : REAL(usleep)(span); }
unsigned sleep(unsigned span) { return sleeps_for(span * 1000000000ull) ? 0 : REAL(sleep)(span); }

int sched_yield(void) {
  if (!enter()) return REAL(sched_yield)();
  wait_for(&self->clock, QUANTUM);
  return 0;
}
