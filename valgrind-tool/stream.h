// The stream that the tool writes. src/programs/stream/codes.ts has the same numbers, and describes each entry.

enum event {
  NOTICE, OBJECT, FUNCTION, SEGMENT, THREAD_START, THREAD_END, ALLOCATION, RELEASE, MARK, UNKNOWN_INSTRUCTION, TIME
};
enum { FIRST_THREAD = 1024, FIRST_SEGMENT = 2048 };
enum notice { ENDED, FORKED, REPLACED, UNORDERED };
enum mark { START, STOP, TOGGLE };
enum step { READ, WRITE, FETCH, MODIFY, IS_GUARDED = 4, SIZE_SHIFT = 3 };
enum ending { FALLS_THROUGH, CALLS, TAIL_CALLS, RETURNS };

enum { STREAM_WORDS = 32768, LONGEST_TEXT = 4096, SET_PIPE_SIZE = 1031, PIPE_BYTES = 1 << 20 };

typedef ULong __attribute__((aligned(4), may_alias)) WordPair;

static struct {
  Int pipe;
  UInt length, words[STREAM_WORDS];
} stream;

static void open_stream(const HChar *path) {
  // Hitmap opens the other end once this exists.
  if (path) VG_(mknod)(path, VKI_S_IFIFO | 0600, 0);
  stream.pipe = path ? VG_(fd_open)(path, VKI_O_WRONLY, 0) : -1;
  if (stream.pipe < 0)
    VG_(fmsg_bad_option)("--pipe", "It cannot be made; TMPDIR must be a folder that can have a named pipe.\n");
  // The program can neither close this descriptor nor hand it on.
  stream.pipe = VG_(safe_fd)(stream.pipe);
  system_call(__NR_fcntl, stream.pipe, SET_PIPE_SIZE, PIPE_BYTES, 0);
}

static void close_stream(void) {
  VG_(close)(stream.pipe);
  stream.pipe = -1;
}

static void write_bytes(const void *start, SizeT length) {
  const HChar *bytes = start, *end = bytes + length;
  while (stream.pipe >= 0 && bytes < end) {
    Int written = VG_(write)(stream.pipe, bytes, end - bytes);
    if (written > 0) bytes += written;
    else if (written != -VKI_EINTR) VG_(exit)(1); // Hitmap has gone.
  }
}

static void flush_stream(void) {
  write_bytes(stream.words, 4 * stream.length);
  stream.length = 0;
}

// Lends the words' pages to the pipe, which saves copying them. They must not change while the pipe may have them.
static void lend_words(const UInt *words, SizeT count) {
  struct vki_iovec rest = {(void *)words, 4 * count};
  flush_stream();
  for (Long lent; rest.iov_len > 0 && (lent = system_call(__NR_vmsplice, stream.pipe, (Long)&rest, 1, 0)) > 0;)
    rest = (struct vki_iovec){(HChar *)rest.iov_base + lent, rest.iov_len - lent};
  write_bytes(rest.iov_base, rest.iov_len);
}

static inline UInt *reserve(UInt count) {
  if (stream.length + count > STREAM_WORDS) flush_stream();
  stream.length += count;
  return stream.words + stream.length - count;
}

static inline void send(const UInt *words, UInt count) {
  if (count > STREAM_WORDS / 4) {
    flush_stream();
    return write_bytes(words, 4 * count);
  }
  UInt *to = reserve(count);
  while (count-- > 0) *to++ = *words++;
}

// An event that belongs to no thread, and so goes out at once. Returns the place for its words.
static UInt *declare(enum event event, UInt count) {
  UInt *words = reserve(2 + count);
  words[0] = event;
  words[1] = count;
  return words + 2;
}

// Its `count` words are followed by the text, padded with zeros.
static UInt *declare_with_text(enum event event, UInt count, const HChar *text) {
  UInt text_words = VG_MIN(VG_(strlen)(text), LONGEST_TEXT) / 4 + 1;
  UInt *words = declare(event, count + text_words);
  VG_(strncpy)((HChar *)(words + count), text, 4 * text_words);
  return words;
}

static void notice(enum notice what) {
  *declare(NOTICE, 1) = what;
}
