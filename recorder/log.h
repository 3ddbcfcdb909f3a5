// The log of a run: a shared mapping of a file, so that a crash or a kill loses nothing.
// src/programs/capture/recorder-log.ts reads it.

enum kind {
  READ = 1, WRITE, MODIFY,
  SWITCH,     // Thread `code` goes on at the time in `address`. Each access takes one unit of time.
  THREAD_END,
  IMAGE,      // `address` is the program's load bias, and `code` its last page.
  HEAP, LIBRARIES,
  STACK,      // From `address` down, for `code` pages.
  BLOCK,      // At `address`, allocated by `code`. A BLOCK_SIZE and a CALLERS follow, with four callers between them.
  BLOCK_SIZE, CALLERS,
  CAPPED, DISK_FULL,
  UNSEEN_WAIT,
  MAPPING,    // From `address`, for `code` pages.
  ARGUMENTS,  // Where their strings start, and then those of the environment.
};

struct entry {
  uint64_t address;
  uint32_t code;          // An instruction, as the program was linked, or zero for one in a library.
  uint32_t kind_and_size; // Written last. Zero ends the log.
};

enum { ENTRIES_PER_GROWTH = 1 << 20, PAGE = 4096 };

static struct {
  int is_open, file;
  struct entry *first, *next, *backed_end, *end;
  uint64_t records_left;
  uintptr_t bias, image_end;
} journal;

static void *map(void *address, size_t size, int protection, int flags, int file, off_t offset) {
  return (void *)syscall(SYS_mmap, address, size, protection, flags, file, offset);
}

static void stop_with(enum kind reason) {
  journal.next->kind_and_size = reason;
  _exit(0);
}

// Backing the pages first makes a full disk an error, and not a SIGBUS.
static void grow_log(void) {
  struct entry *wanted = journal.backed_end + ENTRIES_PER_GROWTH;
  if (wanted > journal.end) stop_with(CAPPED);
  if (posix_fallocate(journal.file, (char *)journal.backed_end - (char *)journal.first, ENTRIES_PER_GROWTH * sizeof *wanted))
    stop_with(DISK_FULL);
  journal.backed_end = wanted;
}

static inline void append(enum kind kind, uint64_t address, uint32_t code, uint32_t size) {
  if (journal.next + 1 >= journal.backed_end) grow_log();
  struct entry *entry = journal.next++;
  entry->address = address;
  entry->code = code;
  __atomic_store_n(&entry->kind_and_size, kind | size << 8, __ATOMIC_RELEASE);
}

// A return address, as the address of its call.
static inline uint32_t code_of(const void *returns_to) {
  uintptr_t linked = (uintptr_t)returns_to - 1 - journal.bias;
  return linked < journal.image_end ? (uint32_t)linked : 0;
}

// The first object is the program itself.
static int find_image(struct dl_phdr_info *object, size_t size, void *unused) {
  journal.bias = object->dlpi_addr;
  for (int index = 0; index < object->dlpi_phnum; index++) {
    const ElfW(Phdr) *segment = &object->dlpi_phdr[index];
    if (segment->p_type == PT_LOAD) journal.image_end = segment->p_vaddr + segment->p_memsz;
  }
  return 1;
}

// Without HITMAP_LOG the program runs unrecorded.
static void open_log(void) {
  const char *path = getenv("HITMAP_LOG"), *cap = getenv("HITMAP_RECORDS");
  if (!path || !cap) return;
  journal.records_left = strtoull(cap, NULL, 10);
  size_t entries = 4 * journal.records_left + 2 * ENTRIES_PER_GROWTH;
  // A program that this one starts finds the file taken.
  journal.file = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (journal.file < 0 || posix_fallocate(journal.file, 0, ENTRIES_PER_GROWTH * sizeof(struct entry))) return;
  void *memory = map(NULL, entries * sizeof(struct entry), PROT_READ | PROT_WRITE, MAP_SHARED, journal.file, 0);
  if (memory == MAP_FAILED) return;
  journal.first = journal.next = memory;
  journal.backed_end = journal.first + ENTRIES_PER_GROWTH;
  journal.end = journal.first + entries;
  dl_iterate_phdr(find_image, NULL);
  append(IMAGE, journal.bias, (uint32_t)(journal.image_end / PAGE), 0);
  // The C++ library has allocated already.
  append(HEAP, (uintptr_t)sbrk(0) - (unsigned)mallinfo().arena, 0, 0);
  append(LIBRARIES, (uintptr_t)stdin, 0, 0);
  journal.is_open = 1;
}
