// The clock and the access in hand are at fixed addresses, which saves two loads at each use. They change from one slice
// to the next, so a checkpoint copies them as well as the heap.

const OBJECT_BYTES: usize = 128;
const BYTES = 2 * (OBJECT_BYTES as i32);
const START = memory.data(BYTES, 64);

export const CURRENT_ACCESS_AT = START;
export const CLOCK_AT = START + OBJECT_BYTES;

/** The build fails if an object of this class would run into the next. */
export function checkFits<Fixed>(): void {
  if (offsetof<Fixed>() > OBJECT_BYTES) ERROR('The object is too large for its place in the fixed state');
}

export function fixedStateStart(): usize {
  return START;
}

export function fixedStateEnd(): usize {
  return START + BYTES;
}
