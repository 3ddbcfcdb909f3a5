// Heap blocks, each with the calls that led to it.

extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t), *__libc_memalign(size_t, size_t);

void __tsan_func_entry(void *caller) {
  if (self) self->callers[self->depth++ % KEPT_CALLERS] = caller;
}

void __tsan_func_exit(void) {
  if (self && self->depth > 0) self->depth--;
}

static uint64_t caller_at(unsigned up) { return up <= self->depth ? code_of(self->callers[(self->depth - up) % KEPT_CALLERS]) : 0; }

// A library may hold a lock of its own here, so this never waits for the turn on its behalf.
static void *log_block(void *block, size_t size, const void *caller) {
  if (!block || !self || !(code_of(caller) ? enter() != NULL : self == running && !self->is_inside)) return block;
  append(BLOCK, (uintptr_t)block, code_of(caller), 0);
  append(BLOCK_SIZE, size, (uint32_t)caller_at(1), 0);
  append(CALLERS, caller_at(2) | caller_at(3) << 32, (uint32_t)caller_at(4), 0);
  return block;
}

// A program may have an allocator of its own.
#define WEAK __attribute__((weak))

WEAK void *malloc(size_t size) { return log_block(__libc_malloc(size), size, CALLER); }
WEAK void *calloc(size_t count, size_t size) { return log_block(__libc_calloc(count, size), count * size, CALLER); }
WEAK void *realloc(void *block, size_t size) { return log_block(__libc_realloc(block, size), size, CALLER); }
WEAK void *memalign(size_t alignment, size_t size) { return log_block(__libc_memalign(alignment, size), size, CALLER); }
WEAK void *aligned_alloc(size_t alignment, size_t size) { return log_block(__libc_memalign(alignment, size), size, CALLER); }

WEAK int posix_memalign(void **block, size_t alignment, size_t size) {
  if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0) return EINVAL;
  void *found = log_block(__libc_memalign(alignment, size), size, CALLER);
  if (found) *block = found;
  return found ? 0 : ENOMEM;
}

WEAK void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
  void *mapping = map(address, size, protection, flags, file, offset);
  if (mapping == MAP_FAILED || !self || !code_of(CALLER) || !enter()) return mapping;
  append(MAPPING, (uintptr_t)mapping, (uint32_t)((size + PAGE - 1) / PAGE), 0);
  return log_block(mapping, size, CALLER);
}

WEAK __attribute__((alias("mmap"))) void *mmap64(void *, size_t, int, int, int, off64_t);

// The forms of C++'s new, by their linker names. The library's own is left to throw.
#define NEW(name)                                                    \
  WEAK void *name(size_t size) {                                     \
    void *block = log_block(__libc_malloc(size), size, CALLER);      \
    return block ? block : REAL(name)(size);                         \
  }
#define ALIGNED_NEW(name)                                                       \
  WEAK void *name(size_t size, size_t alignment) {                              \
    void *block = log_block(__libc_memalign(alignment, size), size, CALLER);    \
    return block ? block : REAL(name)(size, alignment);                         \
  }

NEW(_Znwm) NEW(_Znam) ALIGNED_NEW(_ZnwmSt11align_val_t) ALIGNED_NEW(_ZnamSt11align_val_t)
