// What the tool needs of Valgrind and of Linux beyond the headers for tools.

extern Int VG_(safe_fd)(Int descriptor);
extern Bool VG_(is_exiting)(ThreadId tid);
extern void VG_(discard_translations)(Addr start, ULong length, const HChar *who);
extern void VG_(acquire_BigLock)(ThreadId tid, const HChar *who);
extern void VG_(release_BigLock)(ThreadId tid, int status, const HChar *who);

// The status of a thread that has let go of Valgrind's lock, and is in no system call of the program's.
enum { STATUS_YIELDING = 4 };

// Hitmap reads the debug information itself. The linker puts these in place of Valgrind's readers, which take most
// of a short run's time, and give up on newer compilers' output.
void __wrap_vgModuleLocal_read_debuginfo_dwarf3(void) {}
void __wrap_vgModuleLocal_new_dwarf3_reader(void) {}
void __wrap_vgModuleLocal_read_callframe_info_dwarf3(void) {}

static Long system_call(Long number, Long first, Long second, Long third, Long fourth) {
  register Long r10 __asm__("r10") = fourth;
  __asm__ volatile("syscall" : "+a"(number) : "D"(first), "S"(second), "d"(third), "r"(r10) : "rcx", "r11", "memory");
  return number;
}

static Bool is_readable(Addr address, SizeT length) {
  return VG_(am_is_valid_for_client)(address, length, VKI_PROT_READ);
}

static Bool starts_with(const HChar *text, const HChar *start) {
  return VG_(strncmp)(text, start, VG_(strlen)(start)) == 0;
}

#define COUNT(array) (sizeof(array) / sizeof *(array))
