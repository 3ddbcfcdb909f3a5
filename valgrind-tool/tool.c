// Hitmap's Valgrind tool, for Linux on x86-64. It simulates nothing: it writes what the program does to a pipe.
// This source has the MIT licence. It is built on the user's machine, against the Valgrind that is installed there.
#include "pub_tool_basics.h"
#include "pub_tool_vki.h"

#include "callgrind.h"
#include "libvex_guest_amd64.h"
#include "pub_tool_aspacemgr.h"
#include "pub_tool_debuginfo.h"
#include "pub_tool_libcassert.h"
#include "pub_tool_libcbase.h"
#include "pub_tool_libcfile.h"
#include "pub_tool_libcprint.h"
#include "pub_tool_libcproc.h"
#include "pub_tool_machine.h"
#include "pub_tool_mallocfree.h"
#include "pub_tool_options.h"
#include "pub_tool_threadstate.h"
#include "pub_tool_tooliface.h"
#include "pub_tool_vkiscnums.h"

#include "core.h"
#include "stream.h"
#include "threads.h"
#include "turns.h"
#include "heap.h"
#include "segments.h"
#include "instrument.h"

static const HChar *pipe_path;

static Bool read_option(const HChar *option) {
  const HChar pipe[] = "--pipe=", line[] = "--line=";
  if (VG_(strncmp)(option, pipe, sizeof pipe - 1) == 0) pipe_path = option + sizeof pipe - 1;
  else if (VG_(strncmp)(option, line, sizeof line - 1) == 0) line_size = VG_(strtoll10)(option + sizeof line - 1, NULL);
  else return False;
  return True;
}

static void print_usage(void) {
  VG_(printf)("    --pipe=<file>   where the stream goes\n    --line=<bytes>  the shortest cache line\n");
}

// Callgrind's macros are the marks, so a program needs no header of Hitmap's.
static Bool take_request(ThreadId tid, UWord *request, UWord *result) {
  if (request[0] == VG_USERREQ__START_INSTRUMENTATION) *add_event(MARK, 1) = START;
  else if (request[0] == VG_USERREQ__STOP_INSTRUMENTATION) *add_event(MARK, 1) = STOP;
  else if (request[0] == VG_USERREQ__TOGGLE_COLLECT) *add_event(MARK, 1) = TOGGLE;
  else return False;
  *result = 0;
  return True;
}

static void after_fork_in_parent(ThreadId tid) {
  notice(FORKED);
}

static void after_fork_in_child(ThreadId tid) {
  close_stream();
  keep_only(thread_of[tid]);
}

// The loader reads a little past the end of the environment, into these bytes, and uses what it finds as an index.
static void fix_random_bytes(void) {
  enum { RANDOM_ENTRY = 25, RANDOM_BYTES = 16 };
  HChar **end = VG_(client_envp);
  while (*end) end++;
  for (UWord *entry = (UWord *)(end + 1); entry[0] != 0; entry += 2)
    if (entry[0] == RANDOM_ENTRY) VG_(memset)((void *)entry[1], 0x5a, RANDOM_BYTES);
}

static void start(void) {
  fix_random_bytes();
  open_stream(pipe_path);
  VG_(atfork)(NULL, after_fork_in_parent, after_fork_in_child);
}

static void finish(Int status) {
  send_everything();
  notice(ENDED);
  flush_stream();
}

static void describe_tool(void) {
  VG_(details_name)("Hitmap");
  VG_(details_version)(NULL);
  VG_(details_description)("a recorder of memory accesses");
  VG_(details_copyright_author)("");
  VG_(details_bug_reports_to)("Hitmap");
  VG_(details_avg_translation_sizeB)(400);
  VG_(basic_tool_funcs)(start, instrument, finish);
  VG_(needs_command_line_options)(read_option, print_usage, print_usage);
  VG_(needs_client_requests)(take_request);
  VG_(needs_syscall_wrapper)(before_system_call, after_system_call);
  VG_(track_pre_thread_ll_create)(create_thread);
  VG_(track_pre_thread_ll_exit)(end_thread);
  VG_(track_start_client_code)(resume_thread);
  VG_(track_stop_client_code)(pause_thread);
  // This decides which unused loads Valgrind drops. With it, the accesses are those that Cachegrind counts.
  VG_(clo_vex_control).iropt_register_updates_default = VG_(clo_px_file_backed) = VexRegUpdSpAtMemAccess;
}

VG_DETERMINE_INTERFACE_VERSION(describe_tool)
