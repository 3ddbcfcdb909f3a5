// Watches the program's own allocator, whichever that is, and replaces nothing.

enum allocator {
  NO_ALLOCATOR,
  SIZE_FIRST, SIZE_SECOND, PRODUCT, RESULT_FIRST, MAPS,
  RESIZES, RESIZES_TO_PRODUCT, RESIZES_TO_FOURTH,
  RELEASES,
};

static const struct { const HChar *name; enum allocator kind; } ALLOCATORS[] = {
    {"malloc", SIZE_FIRST}, {"valloc", SIZE_FIRST}, {"pvalloc", SIZE_FIRST}, {"mallocx", SIZE_FIRST},
    {"zalloc", SIZE_FIRST}, {"malloc_aligned", SIZE_FIRST}, {"zalloc_aligned", SIZE_FIRST},
    {"__rust_alloc", SIZE_FIRST}, {"__rust_alloc_zeroed", SIZE_FIRST},
    {"memalign", SIZE_SECOND}, {"aligned_alloc", SIZE_SECOND}, {"calloc", PRODUCT}, {"posix_memalign", RESULT_FIRST},
    {"mmap", MAPS}, {"mmap64", MAPS},
    {"realloc", RESIZES}, {"rallocx", RESIZES}, {"realloc_aligned", RESIZES}, {"reallocarray", RESIZES_TO_PRODUCT},
    {"__rust_realloc", RESIZES_TO_FOURTH},
    {"free", RELEASES}, {"cfree", RELEASES}, {"dallocx", RELEASES}, {"sdallocx", RELEASES}, {"munmap", RELEASES},
    {"__rust_dealloc", RELEASES}};

// Of jemalloc, mimalloc, tcmalloc and glibc.
static const HChar *const ALLOCATOR_PREFIXES[] = {"je_", "_rjem_", "mi_", "tc_", "__libc_"};

static enum allocator allocator_at(Addr address) {
  const HChar *name, *rust;
  if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), address, &name) || VG_(strstr)(name, ".cold"))
    return NO_ALLOCATOR;
  // The forms for placement own no memory.
  if (starts_with(name, "operator ") && VG_(strstr)(name, ", void*)")) return NO_ALLOCATOR;
  if (starts_with(name, "operator new")) return SIZE_FIRST;
  if (starts_with(name, "operator delete")) return RELEASES;
  if ((rust = VG_(strstr)(name, "::__rust_"))) name = rust + 2;
  Bool has_prefix = False;
  for (UInt index = 0; index < COUNT(ALLOCATOR_PREFIXES) && !has_prefix; index++)
    if ((has_prefix = starts_with(name, ALLOCATOR_PREFIXES[index]))) name += VG_(strlen)(ALLOCATOR_PREFIXES[index]);
  // Only mimalloc's function of this name takes the size first.
  if (!has_prefix && starts_with(name, "zalloc")) return NO_ALLOCATOR;
  for (UInt index = 0; index < COUNT(ALLOCATORS); index++) {
    SizeT length = VG_(strlen)(ALLOCATORS[index].name);
    if (starts_with(name, ALLOCATORS[index].name) && (name[length] == '\0' || name[length] == '@'))
      return ALLOCATORS[index].kind;
  }
  return NO_ALLOCATOR;
}

static void release(Addr block) {
  if (block) *(WordPair *)add_event(RELEASE, 2) = block;
}

static void enter_allocator(const VexGuestAMD64State *guest, ULong kind) {
  ULong first = guest->guest_RDI, second = guest->guest_RSI, third = guest->guest_RDX;
  // What one allocator asks of another is its own business.
  if (guest->guest_RSP < live.return_sp) return;
  struct allocation *call = &running->allocation;
  *call = (struct allocation){.is_mapping = kind == MAPS};
  if (kind == SIZE_FIRST) call->size = first;
  else if (kind == SIZE_SECOND || kind == RESIZES) call->size = second;
  else if (kind == PRODUCT) call->size = first * second;
  else if (kind == RESULT_FIRST) call->size = third, call->result_at = first;
  else if (kind == MAPS) call->size = third == VKI_PROT_NONE ? 0 : second;
  else if (kind == RESIZES_TO_PRODUCT) call->size = second * third;
  else if (kind == RESIZES_TO_FOURTH) call->size = guest->guest_RCX;
  else release(first);
  if (kind >= RESIZES && kind < RELEASES) call->old_block = first;
  live.return_sp = guest->guest_RSP + sizeof(Addr);
}

// The stack pointer is back at `return_sp`, or above it after an exception.
static void leave_allocator(const VexGuestAMD64State *guest) {
  const struct allocation *call = &running->allocation;
  Bool has_returned = guest->guest_RSP == live.return_sp;
  live.return_sp = 0;
  if (!has_returned) return;
  Addr block = !call->result_at ? guest->guest_RAX : (Int)guest->guest_RAX == 0 ? *(Addr *)call->result_at : 0;
  if (block || call->size == 0) release(call->old_block);
  if (!block || block == (Addr)-1 || call->size == 0) return;
  UInt *words = add_event(ALLOCATION, 5);
  ((WordPair *)words)[0] = block;
  ((WordPair *)words)[1] = call->size;
  words[4] = call->is_mapping;
}

// An allocator must start a block of code, since only there are its arguments sure to be in the guest's state.
static Bool (*valgrind_may_follow)(void *, Addr);

static Bool may_follow(void *closure, Addr address) {
  return valgrind_may_follow(closure, address) && allocator_at(address) == NO_ALLOCATOR;
}

VexTranslateResult __real_LibVEX_Translate(VexTranslateArgs *);

VexTranslateResult __wrap_LibVEX_Translate(VexTranslateArgs *arguments) {
  valgrind_may_follow = arguments->chase_into_ok;
  arguments->chase_into_ok = may_follow;
  return __real_LibVEX_Translate(arguments);
}
