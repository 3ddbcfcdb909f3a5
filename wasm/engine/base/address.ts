/** JavaScript carries an address as two signed halves. */
export function joinHalves(high: i32, low: i32): u64 {
  return ((high as u64) << 32) | ((low as u64) & 0xffffffff);
}

export function highOf(address: u64): i32 {
  return (address >> 32) as i32;
}

export function lowOf(address: u64): i32 {
  return address as i32;
}

/** The start of the block that holds an address. `size` is a power of two. */
export function alignDown(address: u64, size: i32): u64 {
  return address & (-size as u64);
}

export function offsetIn(address: u64, size: i32): i32 {
  return (address as i32) & (size - 1);
}

/** `bytes` may be negative. The ends of the address space wrap. */
export function advance(address: u64, bytes: i64): u64 {
  return address + (bytes as u64);
}

export function log2(size: i32): i32 {
  return 31 - clz(size);
}

/** Whether some bytes cross the edge of a line. They never do if its size is zero. */
export function straddles(low: i32, size: i32, lineSize: i32): bool {
  return lineSize != 0 && (low & (lineSize - 1)) + size > lineSize;
}
