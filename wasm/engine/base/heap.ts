// A simulation's state is on this heap, but for `fixed-state.ts`, and nothing is ever freed. A checkpoint is a copy of it.

const PAGE_BITS = 16;
/** One short of 4 GiB, whose size in bytes the runtime's allocator would take for zero. */
const MOST_PAGES = 0xffff;
/** For the small objects that `new` makes between two calls of `allocate`, so that the runtime never grows the memory. */
const SPARE_PAGES = 4;
/** The runtime gives less than 1 GiB at once. */
const LARGEST_BLOCK: usize = 1 << 29;

/** The memory is zero, and costs nothing until it is written. It traps if there is no room. */
export function allocate(bytes: u64): usize {
  const needed = ((((heapEnd() as u64) + bytes) >> PAGE_BITS) as i32) + SPARE_PAGES;
  if (needed > MOST_PAGES) unreachable();
  if (needed > memory.size()) growTo(needed);
  return heap.alloc(bytes as usize);
}

function growTo(pages: i32): void {
  const roomy = min(MOST_PAGES, max(pages, 2 * memory.size()));
  if (memory.grow(roomy - memory.size()) < 0 && memory.grow(pages - memory.size()) < 0) unreachable();
}

export function heapStart(): usize {
  return __heap_base;
}

export function heapEnd(): usize {
  const end = heap.alloc(0);
  heap.free(end);
  return end;
}

/** Makes `heapEnd` what it once was. The caller must then put back all the bytes below that. */
export function rewindHeap(end: usize): void {
  const reached = heapEnd();
  if (reached > end) memory.fill(end, 0, reached - end);
  __reset();
  const blockHeader = sizeof<usize>();
  while (heapEnd() < end) heap.alloc(min(end - heapEnd(), LARGEST_BLOCK) - blockHeader);
}
