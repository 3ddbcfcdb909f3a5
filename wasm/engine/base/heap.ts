// All of a simulation's state is on this heap, and nothing is ever freed. A checkpoint is a copy of it.

/** The memory is zero, and costs nothing until it is written. */
export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function heapStart(): usize {
  return __heap_base;
}

export function heapEnd(): usize {
  const end = allocate(0);
  heap.free(end);
  return end;
}

/** Gives back all that was allocated since `heapEnd` was `end`. */
export function rewindHeap(end: usize): void {
  const reached = heapEnd();
  if (reached > end) memory.fill(end, 0, reached - end);
  heap.reset();
  const blockHeader = sizeof<usize>();
  heap.alloc(end - heapEnd() - blockHeader);
}
