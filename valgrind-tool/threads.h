// Each thread writes to a buffer of its own, and has a clock that counts the words written. The buffers are merged
// by these clocks, so threads that run in turns appear to run side by side.

enum { MOST_THREADS = FIRST_SEGMENT - FIRST_THREAD };
// A turn ends at the first block of code after so many words. The margin holds a block and its events.
enum { TURN_ALONE = 32768, TURN_AMONG_OTHERS = 8192, MARGIN = 8192 };

enum state { ENDED_OR_UNBORN, READY, WAITING, IN_KERNEL };

struct allocation {
  Addr return_sp, result_at, old_block;
  ULong size;
  Bool is_mapping;
};

struct thread {
  enum state state;
  ThreadId tid;
  Bool has_started, is_lent;
  UInt *buffer, *unsent, *end;
  ULong unsent_clock, clock; // At `unsent` and at `end`.
  struct allocation allocation;

  // The rest is for turns.h.
  volatile UInt is_woken;
  Addr futex, cleared_at_exit;
  UInt futex_value;
  struct vki_timespec deadline;
  Int deadline_clock;
  Bool has_deadline, may_block, repeats_system_call, is_in_system_call;
  UInt system_call, system_call_started;
};

static struct thread threads[MOST_THREADS], *thread_of[MOST_THREADS];
static UInt thread_count;
static Bool has_threads;
static struct thread *running, *last_sent;

// What the instrumented code reads and writes, for the running thread.
static struct {
  UInt *cursor, *limit;
  Addr return_sp;
} live;

// The words of each segment's entry, by its number less FIRST_SEGMENT.
static UShort *segment_words;

#define FOR_EACH_THREAD(each) for (struct thread *each = threads; each < threads + thread_count; each++)

// Brings the running thread's clock up to the cursor.
static void count_words(void) {
  if (!running) return;
  running->clock += live.cursor - running->end;
  running->end = live.cursor;
}

// An event at the running thread's present. Returns the place for its words.
static UInt *add_event(enum event event, UInt count) {
  UInt *words = live.cursor;
  words[0] = event;
  words[1] = count;
  live.cursor += 2 + count;
  return words + 2;
}

static void advance_running_to(ULong clock) {
  count_words();
  if (clock <= running->clock) return;
  *(WordPair *)add_event(TIME, 2) = clock;
  running->end = live.cursor;
  running->clock = clock;
}

static inline void send_words_of(struct thread *thread, UInt count) {
  if (thread != last_sent) *reserve(1) = FIRST_THREAD + (thread - threads);
  last_sent = thread;
  thread->is_lent |= count >= TURN_ALONE;
  if (count >= TURN_ALONE) lend_words(thread->unsent, count);
  else send(thread->unsent, count);
  thread->unsent += count;
}

static inline void send_entry_of(struct thread *thread) {
  const UInt *entry = thread->unsent;
  UInt count = entry[0] >= FIRST_SEGMENT ? segment_words[entry[0] - FIRST_SEGMENT] : 2 + entry[1];
  thread->unsent_clock = entry[0] == TIME ? *(WordPair *)(entry + 2) : thread->unsent_clock + count;
  send_words_of(thread, count);
}

// Sends all entries up to a time, the earliest first. Of a tie, the thread with the lower number goes first.
static void send_until(ULong time) {
  for (;;) {
    struct thread *earliest = NULL;
    UInt waiting = 0;
    FOR_EACH_THREAD(thread) {
      if (thread->unsent == thread->end || thread->unsent_clock > time) continue;
      waiting++;
      if (!earliest || thread->unsent_clock < earliest->unsent_clock) earliest = thread;
    }
    if (!earliest) return;
    if (waiting == 1 && earliest->clock <= time) return send_words_of(earliest, earliest->end - earliest->unsent);
    send_entry_of(earliest);
  }
}

static void send_everything(void) {
  count_words();
  send_until(~0ULL);
  if (running) running->unsent_clock = running->clock;
}

static UInt *new_buffer(void) {
  return VG_(malloc)("hitmap", 4 * (TURN_ALONE + MARGIN));
}

// For a new turn. A buffer that has been lent rests until enough others have followed it to fill the pipe.
static UInt *empty_buffer_of(struct thread *thread) {
  static UInt *resting[PIPE_BYTES / (4 * TURN_ALONE) + 1], next;
  if (thread->is_lent) {
    UInt *rested = resting[next];
    resting[next] = thread->buffer;
    next = (next + 1) % COUNT(resting);
    thread->buffer = rested ? rested : new_buffer();
    thread->is_lent = False;
  }
  return thread->unsent = thread->end = thread->buffer;
}

// A new thread takes the lowest free number, which becomes its core.
static struct thread *add_thread(ThreadId tid, ULong clock) {
  struct thread *thread = threads;
  while (thread->state != ENDED_OR_UNBORN) thread++;
  thread_count = VG_MAX(thread_count, thread - threads + 1);
  if (!thread->buffer) thread->buffer = thread->unsent = thread->end = new_buffer();
  *thread = (struct thread){
      .state = READY, .tid = tid, .buffer = thread->buffer, .is_lent = thread->is_lent, .unsent = thread->unsent,
      .end = thread->end, .unsent_clock = thread->unsent_clock, .clock = VG_MAX(clock, thread->clock)};
  return thread_of[tid] = thread;
}

// In a forked child.
static void keep_only(struct thread *self) {
  FOR_EACH_THREAD(thread) if (thread != self) thread->state = ENDED_OR_UNBORN;
}
