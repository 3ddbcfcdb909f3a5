// Threads run in turns, and the next is always the ready one with the earliest clock. The order therefore does not
// depend on the operating system. A thread that would block on a futex waits here instead, until its value changes.

enum { POLL_MS = 10, PATIENCE_MS = 100, LOCK_SLOTS = 4096, SYSTEM_CALLS = 512, SYSTEM_CALL_LENGTH = 2 };

// Of the last thread that ran.
static ULong present;
// The kernel clears this word of an ended thread in its own time.
static Addr being_cleared;
static Addr next_cleared_at_exit;
static Bool is_unordered;

// These give up the turn. Others join them once they have kept a ready thread waiting.
static Bool is_slow[SYSTEM_CALLS] = {
    [__NR_nanosleep] = True,     [__NR_clock_nanosleep] = True, [__NR_pause] = True,      [__NR_poll] = True,
    [__NR_ppoll] = True,         [__NR_select] = True,          [__NR_pselect6] = True,   [__NR_epoll_wait] = True,
    [__NR_epoll_pwait] = True,   [__NR_wait4] = True,           [__NR_waitid] = True,     [__NR_accept] = True,
    [__NR_accept4] = True,       [__NR_rt_sigsuspend] = True,   [__NR_rt_sigtimedwait] = True};

static Bool futex_holds(Addr futex, UInt value) {
  return futex != being_cleared && is_readable(futex, 4) && *(volatile UInt *)futex == value;
}

static Bool may_go_on(struct thread *thread) {
  return thread->state == WAITING && (thread->may_block || !futex_holds(thread->futex, thread->futex_value));
}

// They go on together with the thread that woke them, so nothing after a barrier precedes an arrival.
static void release_waiters(void) {
  FOR_EACH_THREAD(thread) if (may_go_on(thread)) present = VG_MAX(present, thread->clock);
  FOR_EACH_THREAD(thread) {
    if (!may_go_on(thread)) continue;
    thread->state = READY;
    thread->clock = present;
  }
  if (running) running->clock = present;
}

static struct thread *earliest_ready(UInt *count) {
  struct thread *earliest = NULL;
  *count = 0;
  FOR_EACH_THREAD(thread) {
    if (thread->state != READY) continue;
    ++*count;
    if (!earliest || thread->clock < earliest->clock) earliest = thread;
  }
  return earliest;
}

static void pass_turn(void) {
  struct thread *previous = running;
  UInt ready;
  count_words();
  if (previous) {
    present = previous->clock;
    previous->allocation.return_sp = live.return_sp;
  }
  release_waiters();
  running = earliest_ready(&ready);
  if (!running) {
    send_everything();
    return flush_stream();
  }
  send_until(running->clock);
  running->unsent_clock = running->clock;
  live.cursor = empty_buffer_of(running);
  live.return_sp = running->allocation.return_sp;
  live.limit = live.cursor + (ready > 1 ? TURN_AMONG_OTHERS : TURN_ALONE);
}

static void wake(struct thread *thread) {
  if (!thread) return;
  thread->is_woken = True;
  system_call(__NR_futex, (Long)&thread->is_woken, VKI_FUTEX_WAKE | VKI_FUTEX_PRIVATE_FLAG, 1, 0);
}

// For a thread that will not await its turn.
static void give_up_turn(void) {
  pass_turn();
  wake(running);
}

static Bool is_overdue(struct thread *thread) {
  struct vki_timespec now;
  if (!thread->has_deadline) return False;
  system_call(__NR_clock_gettime, thread->deadline_clock, (Long)&now, 0, 0);
  if (now.tv_sec != thread->deadline.tv_sec) return now.tv_sec > thread->deadline.tv_sec;
  return now.tv_nsec >= thread->deadline.tv_nsec;
}

static Bool has_signal(void) {
  ULong pending = 0;
  system_call(__NR_rt_sigpending, (Long)&pending, sizeof pending, 0, 0);
  return pending != 0;
}

// Looks for what no turn's end would notice: a timeout, a signal, or a system call that has blocked.
static void review(struct thread *self) {
  if (self->state == WAITING && (is_overdue(self) || has_signal())) self->may_block = True;
  if (running && running->is_in_system_call && (self->state == READY || may_go_on(self)) &&
      VG_(read_millisecond_timer)() - running->system_call_started > PATIENCE_MS) {
    if (running->system_call != __NR_futex) is_slow[running->system_call] = True;
    running->state = IN_KERNEL;
  }
  if (!running || running->state == IN_KERNEL) pass_turn();
}

static void await_turn(struct thread *self) {
  while (running != self && !VG_(is_exiting)(self->tid)) {
    struct vki_timespec poll = {0, POLL_MS * 1000000};
    struct thread *next = running && !running->is_woken ? running : NULL;
    self->is_woken = False;
    VG_(release_BigLock)(self->tid, STATUS_YIELDING, "hitmap");
    // Woken any sooner, it would only wait for the lock.
    wake(next);
    system_call(__NR_futex, (Long)&self->is_woken, VKI_FUTEX_WAIT | VKI_FUTEX_PRIVATE_FLAG, False, (Long)&poll);
    VG_(acquire_BigLock)(self->tid, "hitmap");
    if (running != self && !VG_(is_exiting)(self->tid)) review(self);
  }
}

static void create_thread(ThreadId parent, ThreadId child) {
  count_words();
  add_thread(child, running ? running->clock : 0)->cleared_at_exit = next_cleared_at_exit;
  live.limit = NULL;
  if (has_threads || thread_count == 1) return;
  // Code is instrumented differently from now on.
  has_threads = True;
  VG_(discard_translations)(VKI_PAGE_SIZE, ~0ULL - VKI_PAGE_SIZE, "hitmap");
}

static void end_thread(ThreadId tid) {
  struct thread *self = thread_of[tid];
  self->state = ENDED_OR_UNBORN;
  if (running != self) return;
  add_event(THREAD_END, 0);
  being_cleared = self->cleared_at_exit;
  give_up_turn();
}

static void await_clearing(void) {
  UInt started = VG_(read_millisecond_timer)();
  while (is_readable(being_cleared, 4) && *(volatile UInt *)being_cleared != 0 &&
         VG_(read_millisecond_timer)() - started < 10 * PATIENCE_MS)
    system_call(__NR_sched_yield, 0, 0, 0, 0);
  being_cleared = 0;
}

// The limit of the running thread, while Valgrind has picked another.
static UInt *suspended_limit;
static Bool is_out_of_turn;

// Valgrind is about to run a thread's code. One whose turn it is not gets no further than its first check of the limit.
static void resume_thread(ThreadId tid, ULong blocks) {
  struct thread *self = thread_of[tid];
  self->is_in_system_call = False;
  if (self->state == IN_KERNEL) {
    self->state = READY;
    if (present > self->clock && !is_unordered) notice(UNORDERED), is_unordered = True;
    self->clock = VG_MAX(self->clock, present);
  }
  if (!running) pass_turn();
  is_out_of_turn = running != self;
  if (is_out_of_turn) {
    suspended_limit = live.limit;
    live.limit = NULL;
    return;
  }
  if (being_cleared) await_clearing();
  if (self->has_started) return;
  self->has_started = True;
  WordPair *stack = (WordPair *)add_event(THREAD_START, 4);
  stack[0] = VG_(thread_get_stack_max)(tid) + 1 - VG_(thread_get_stack_size)(tid);
  stack[1] = VG_(thread_get_stack_size)(tid);
}

// Set by the code that leaves a block to end a turn. Only then is it safe to let go of Valgrind's lock.
static ULong wants_to_yield;

static void pause_thread(ThreadId tid, ULong blocks) {
  if (is_out_of_turn) live.limit = suspended_limit;
  if (!wants_to_yield) return;
  wants_to_yield = False;
  if (!is_out_of_turn) pass_turn();
  await_turn(thread_of[tid]);
}

static Bool would_block(struct thread *self, const VexGuestAMD64State *guest) {
  UInt operation = guest->guest_RSI & ~(VKI_FUTEX_PRIVATE_FLAG | VKI_FUTEX_CLOCK_REALTIME);
  Addr timeout = guest->guest_R10;
  if (guest->guest_RAX != __NR_futex || (operation != VKI_FUTEX_WAIT && operation != VKI_FUTEX_WAIT_BITSET))
    return False;
  if (!futex_holds(guest->guest_RDI, guest->guest_RDX)) return False;
  // A relative timeout would start again in the kernel, so that wait is the kernel's from the start.
  if (timeout && (operation == VKI_FUTEX_WAIT || !is_readable(timeout, sizeof self->deadline))) self->may_block = True;
  else if (timeout) self->deadline = *(struct vki_timespec *)timeout;
  self->has_deadline = timeout != 0;
  self->deadline_clock = guest->guest_RSI & VKI_FUTEX_CLOCK_REALTIME ? VKI_CLOCK_REALTIME : VKI_CLOCK_MONOTONIC;
  self->futex = guest->guest_RDI;
  self->futex_value = guest->guest_RDX;
  return True;
}

// A thread makes a system call only when its clock is the earliest. Returns whether it must yield, and try again.
static ULong must_put_off(const VexGuestAMD64State *guest) {
  struct thread *self = running;
  UInt ready;
  // The instruction has been recorded once already, as a segment of one word.
  if (self->repeats_system_call && self->end == self->buffer && live.cursor == self->buffer + 1) live.cursor--;
  count_words();
  Bool blocks = would_block(self, guest);
  self->may_block &= blocks;
  if (blocks && !self->may_block) self->state = WAITING;
  self->repeats_system_call = self->state == WAITING || earliest_ready(&ready)->clock < self->clock;
  return wants_to_yield = self->repeats_system_call;
}

static void before_system_call(ThreadId tid, UInt number, UWord *arguments, UInt count) {
  struct thread *self = thread_of[tid];
  if (running != self) return;
  Bool blocks = self->may_block || (number < SYSTEM_CALLS && is_slow[number]);
  self->may_block = False;
  self->is_in_system_call = True;
  self->system_call = number % SYSTEM_CALLS;
  if (has_threads) self->system_call_started = VG_(read_millisecond_timer)();
  if (number == __NR_clone) next_cleared_at_exit = arguments[0] & VKI_CLONE_CHILD_CLEARTID ? arguments[3] : 0;
  if (number == __NR_execve) {
    send_everything();
    notice(REPLACED);
    flush_stream();
  } else if (blocks) {
    self->state = IN_KERNEL;
    give_up_turn();
  } else if (number == __NR_futex || number == __NR_sched_yield) {
    live.limit = NULL;
  }
}

static void after_system_call(ThreadId tid, UInt number, UWord *arguments, UInt count, SysRes result) {
  thread_of[tid]->is_in_system_call = False;
}

// A lock's exchange comes after the last one on its word. If threads share the word, it also ends the turn.
static void before_exchange(Addr address) {
  static struct { Addr address; struct thread *user; Bool is_shared; ULong clock; } locks[LOCK_SLOTS];
  __typeof__(&locks[0]) lock = &locks[(address >> 2) * 0x9e3779b97f4a7c15ULL >> 52];
  lock->is_shared = lock->address == address && (lock->is_shared || lock->user != running);
  advance_running_to(lock->is_shared ? lock->clock + 1 : 0);
  lock->address = address;
  lock->user = running;
  lock->clock = running->clock;
  if (lock->is_shared) live.limit = NULL;
}
