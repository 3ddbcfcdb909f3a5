// What GCC and Clang call at each access under -fsanitize=thread, and the library calls that move memory.

enum { COPY_STEP = 32 };

#define HOOK(name, kind, size) void __tsan_##name(void *address) { record(kind, address, size, CALLER); }
#define HOOKS(size)                                                                                   \
  HOOK(read##size, READ, size) HOOK(write##size, WRITE, size) HOOK(read_write##size, MODIFY, size)    \
  HOOK(unaligned_read##size, READ, size) HOOK(unaligned_write##size, WRITE, size)                     \
  HOOK(volatile_read##size, READ, size) HOOK(volatile_write##size, WRITE, size)

HOOKS(1) HOOKS(2) HOOKS(4) HOOKS(8) HOOKS(16)
HOOK(vptr_read, READ, sizeof(void *))

void __tsan_vptr_update(void *address, void *value) { record(WRITE, address, sizeof value, CALLER); }

// In steps that end on a multiple of COPY_STEP, as a vector loop goes. Either address may be null.
static void record_copy(const char *to, const char *from, size_t size, const void *caller) {
  for (size_t done = 0, step; done < size && journal.is_open; done += step) {
    step = COPY_STEP - ((uintptr_t)(to ? to : from) + done) % COPY_STEP;
    if (step > size - done) step = size - done;
    if (from) record(READ, from + done, step, caller);
    if (to) record(WRITE, to + done, step, caller);
  }
}

void __tsan_read_range(void *address, size_t size) { record_copy(NULL, address, size, CALLER); }

void __tsan_write_range(void *address, size_t size) {
  record_copy(address, NULL, size, CALLER);
  if (self) self->range_end = (char *)address + size;
  if (self) self->range_time = self->clock;
}

// GCC announces the copy of a struct as a range, and may then call memcpy for it. A library's own calls are left out.
static void record_call(void *to, const void *from, size_t size, const void *caller) {
  if (!self || !code_of(caller)) return;
  int is_announced = self->range_end == (char *)to + size && self->clock - self->range_time <= size / COPY_STEP + 2;
  self->range_end = NULL;
  if (!is_announced) record_copy(to, from, size, caller);
}

#define MOVE(name, real) \
  void *name(void *to, const void *from, size_t size) { return record_call(to, from, size, CALLER), REAL(real)(to, from, size); }
#define FILL(name) \
  void *name(void *to, int byte, size_t size) { return record_call(to, NULL, size, CALLER), REAL(memset)(to, byte, size); }

MOVE(memcpy, memmove) MOVE(memmove, memmove) MOVE(__tsan_memcpy, memmove) MOVE(__tsan_memmove, memmove)
FILL(memset) FILL(__tsan_memset)

#define ATOMIC_UPDATE(bits, type, name, builtin)                          \
  type __tsan_atomic##bits##_##name(volatile type *at, type value, int order) { \
    record(MODIFY, at, sizeof value, CALLER);                             \
    return builtin(at, value, __ATOMIC_SEQ_CST);                          \
  }
#define ATOMIC_SWAP(bits, type, name)                                                                         \
  int __tsan_atomic##bits##_compare_exchange_##name(volatile type *at, type *expected, type value, int order, int other) { \
    record(MODIFY, at, sizeof value, CALLER);                                                                 \
    return __atomic_compare_exchange_n(at, expected, value, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);           \
  }
#define ATOMICS(bits, type)                                                                                   \
  type __tsan_atomic##bits##_load(const volatile type *at, int order) {                                       \
    record(READ, at, sizeof *at, CALLER);                                                                     \
    return __atomic_load_n(at, __ATOMIC_SEQ_CST);                                                             \
  }                                                                                                           \
  void __tsan_atomic##bits##_store(volatile type *at, type value, int order) {                                \
    record(WRITE, at, sizeof value, CALLER);                                                                  \
    __atomic_store_n(at, value, __ATOMIC_SEQ_CST);                                                            \
  }                                                                                                           \
  type __tsan_atomic##bits##_compare_exchange_val(volatile type *at, type expected, type value, int order, int other) { \
    record(MODIFY, at, sizeof value, CALLER);                                                                 \
    return __sync_val_compare_and_swap(at, expected, value);                                                  \
  }                                                                                                           \
  ATOMIC_SWAP(bits, type, strong) ATOMIC_SWAP(bits, type, weak)                                               \
  ATOMIC_UPDATE(bits, type, exchange, __atomic_exchange_n) ATOMIC_UPDATE(bits, type, fetch_add, __atomic_fetch_add) \
  ATOMIC_UPDATE(bits, type, fetch_sub, __atomic_fetch_sub) ATOMIC_UPDATE(bits, type, fetch_and, __atomic_fetch_and) \
  ATOMIC_UPDATE(bits, type, fetch_or, __atomic_fetch_or) ATOMIC_UPDATE(bits, type, fetch_xor, __atomic_fetch_xor)   \
  ATOMIC_UPDATE(bits, type, fetch_nand, __atomic_fetch_nand)

ATOMICS(8, uint8_t) ATOMICS(16, uint16_t) ATOMICS(32, uint32_t) ATOMICS(64, uint64_t)

// A lock stands in for instructions that not every processor has.
typedef unsigned __int128 wide;
static char is_wide_locked;

#define WIDE(kind, update) ({                                                   \
  record(kind, at, sizeof *at, CALLER);                                         \
  while (__atomic_test_and_set(&is_wide_locked, __ATOMIC_ACQUIRE)) {}           \
  wide old = *at;                                                               \
  update;                                                                       \
  __atomic_clear(&is_wide_locked, __ATOMIC_RELEASE);                            \
  old;                                                                          \
})
#define WIDE_UPDATE(name, result) wide __tsan_atomic128_##name(volatile wide *at, wide value, int order) { return WIDE(MODIFY, *at = (result)); }
#define WIDE_SWAP(name)                                                                                                  \
  int __tsan_atomic128_compare_exchange_##name(volatile wide *at, wide *expected, wide value, int order, int other) {    \
    wide wanted = *expected;                                                                                             \
    return (*expected = WIDE(MODIFY, if (old == wanted) *at = value)) == wanted;                                         \
  }

wide __tsan_atomic128_load(const volatile wide *at, int order) { return WIDE(READ, (void)0); }
void __tsan_atomic128_store(volatile wide *at, wide value, int order) { WIDE(WRITE, *at = value); }
wide __tsan_atomic128_compare_exchange_val(volatile wide *at, wide expected, wide value, int order, int other) {
  return WIDE(MODIFY, if (old == expected) *at = value);
}
WIDE_SWAP(strong) WIDE_SWAP(weak) WIDE_UPDATE(exchange, value) WIDE_UPDATE(fetch_add, old + value) WIDE_UPDATE(fetch_sub, old - value)
WIDE_UPDATE(fetch_and, old & value) WIDE_UPDATE(fetch_or, old | value) WIDE_UPDATE(fetch_xor, old ^ value) WIDE_UPDATE(fetch_nand, ~(old & value))

void __tsan_atomic_thread_fence(int order) { __atomic_thread_fence(__ATOMIC_SEQ_CST); }
void __tsan_atomic_signal_fence(int order) { __atomic_signal_fence(__ATOMIC_SEQ_CST); }

// The C++ library tells the sanitizer about its own locks.
#define IGNORED(name) void __tsan_##name(void) {}
IGNORED(acquire) IGNORED(release) IGNORED(ignore_thread_begin) IGNORED(ignore_thread_end)
IGNORED(mutex_create) IGNORED(mutex_destroy) IGNORED(mutex_pre_lock) IGNORED(mutex_post_lock)
IGNORED(mutex_pre_unlock) IGNORED(mutex_post_unlock) IGNORED(mutex_pre_signal) IGNORED(mutex_post_signal)
