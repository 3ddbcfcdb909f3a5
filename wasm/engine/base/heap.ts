// All of a simulation's state is on this heap, and nothing is ever freed. A checkpoint is a copy of it.

/** Short of 4 GiB by enough for the small objects that `new` makes. */
const MOST_BYTES: u64 = 0xfc000000;

/** The memory is zero, and costs nothing until it is written. */
export function allocate(bytes: u64): usize {
  // The allocator's own pointer would wrap at 4 GiB. The trap becomes an error about the limit.
  if ((heapEnd() as u64) + bytes > MOST_BYTES) unreachable();
  return heap.alloc(bytes as usize);
}

export function heapStart(): usize {
  return __heap_base;
}

export function heapEnd(): usize {
  const end = heap.alloc(0);
  heap.free(end);
  return end;
}

/** Gives back all that was allocated since `heapEnd` was `end`. */
export function rewindHeap(end: usize): void {
  const reached = heapEnd();
  if (reached > end) memory.fill(end, 0, reached - end);
  __reset();
  const blockHeader = sizeof<usize>();
  heap.alloc(end - heapEnd() - blockHeader);
}
