let buffer = new ArrayBuffer(0);

/**
 * Room for a table whose length is known only when it has been read. Arrays that grow would keep the garbage collector
 * busy, and pages that are not touched cost nothing. The next call takes the room back, so copy what is to be kept.
 */
export function scratchTable(mostRows: number): { keys: Float64Array; cells: Int32Array } {
  if (buffer.byteLength < mostRows * 20) buffer = new ArrayBuffer(mostRows * 40);
  return { keys: new Float64Array(buffer, 0, mostRows), cells: new Int32Array(buffer, mostRows * 8, mostRows * 3) };
}
