// A trace has millions of lines, but only a few layouts: the kind of byte that stands in each column. Each layout is
// parsed once, here, so that the scanner can check and read a line without a branch that depends on its text.

/** Without the line feed. */
export const LONGEST_LINE = 48;
export const SHORT_LINE = 16;
/** Added to the digits of a size or a core where the line has none. */
export const ABSENT = 256;
export const LAYOUT_BYTES = 256;

@unmanaged
export class Layout {
  /** Of a short line: the shuffle that gives 14 digits of the address, then 2 of the size, each with its last first. */
  shuffle!: v128;
  /** The length of the line with its line feed, and the same again if it is short and has no core or instruction. */
  bytes!: u8;
  shortBytes!: u8;
  operationAt!: u8;
  addressAt!: u8;
  addressDigits!: u8;
  instructionAt!: u8;
  instructionDigits!: u8;
  sizeEnd!: u8;
  sizeMask!: u8;
  coreEnd!: u8;
  coreMask!: u8;
  sizeAbsent!: u16;
  coreAbsent!: u16;
}

// After its fields, a layout has three bytes for each column. A byte fits if, with the bias added, it is no more than
// the limit, or if it is a letter within the letter limit. Sums start at -128, since vectors compare with a sign.
export const BIASES = 32;
export const LIMITS = BIASES + LONGEST_LINE;
export const LETTER_LIMITS = LIMITS + LONGEST_LINE;

/** By byte, and -1 for one that is none. */
export const operationOf = memory.data(256);

const CARRIAGE_RETURN = 13;
const SPACE = 32;
const ZERO = 48;
const AT = 64;
const LOWER_A = 97;
const LOWER_C = 99;
const LOWER_P = 112;
const LOWER_X = 120;
const LOWER_CASE = 32;

let addressBits = 64;
let separator = 0;
let hasHexSize: bool = false;
let takesPrefix: bool = false;
let takesCoreAndInstruction: bool = false;

export function setSyntax(sizeSeparator: i32, isSizeHex: bool, mayHavePrefix: bool, isNative: bool, bits: i32): void {
  addressBits = bits;
  separator = sizeSeparator;
  hasHexSize = isSizeHex;
  takesPrefix = mayHavePrefix;
  takesCoreAndInstruction = isNative;
}

// The line being parsed, the place in it, and the columns of its layout.
let line: usize = 0;
let at: usize = 0;
let columns: usize = 0;

function peek(ahead: usize = 0): i32 {
  return load<u8>(line + at + ahead);
}

/** Steps over a column that may have `count` bytes from `first` on, or one of the first `letters` letters. */
function take(first: i32, count: i32, letters: i32 = 0): void {
  if (at < (LONGEST_LINE as usize)) {
    store<i8>(columns + at, -128 - first, BIASES);
    store<i8>(columns + at, -128 + count - 1, LIMITS);
    store<i8>(columns + at, -128 + letters, LETTER_LIMITS);
  }
  at++;
}

function skip(byte: i32): bool {
  if (peek() != byte) return false;
  take(byte, 1);
  return true;
}

function skipSpaces(): bool {
  const from = at;
  while (skip(SPACE));
  return at > from;
}

function skipPrefix(): bool {
  return peek() == ZERO && (peek(1) | LOWER_CASE) == LOWER_X && skip(ZERO) && skip(peek());
}

/** Returns their count. */
function skipDigits(isHex: bool): u8 {
  const from = at;
  const letters = isHex ? 6 : 0;
  while (((peek() - ZERO) as u32) < 10 || (((peek() | LOWER_CASE) - LOWER_A) as u32) < (letters as u32))
    take(ZERO, 10, letters);
  return (at - from) as u8;
}

/** Of up to two digits. A shift would not do: that of a u8 by eight is a shift by none. */
function maskOf(digits: u8): u8 {
  return digits == 2 ? 0xff : 0xf * digits;
}

/** Narrows the columns of the address that ends here, so that one that is too wide does not fit. */
function limitWidth(digits: i32): void {
  const end = at;
  at -= digits;
  for (let bits = addressBits - 4 * (digits - 1); bits < 4 && at < end; bits += 4) take(ZERO, 1 << max(bits, 0));
  at = end;
}

/** Fills in the layout of a line of up to `LONGEST_LINE` bytes. If the line is unusual, it then fits no line. */
export function learn(layout: Layout, start: usize, length: usize): bool {
  layout.bytes = layout.shortBytes = 0;
  line = start;
  at = 0;
  columns = changetype<usize>(layout);

  skipSpaces();
  let coreDigits: u8 = 0;
  if (takesCoreAndInstruction && load<i8>(peek(), operationOf) < 0) {
    if ((peek() | LOWER_CASE) == LOWER_C || (peek() | LOWER_CASE) == LOWER_P) skip(peek());
    coreDigits = skipDigits(false);
    if (coreDigits == 0 || coreDigits > 2 || !skip(SPACE)) return false;
  }
  layout.coreEnd = coreDigits > 0 ? ((at - 1) as u8) : 0;
  layout.coreMask = maskOf(coreDigits);
  layout.coreAbsent = coreDigits > 0 ? 0 : (ABSENT as u16);

  if (load<i8>(peek(), operationOf) < 0) return false;
  layout.operationAt = at as u8;
  take(0, 256);
  if (!skipSpaces() || (skipPrefix() && !takesPrefix)) return false;
  layout.addressAt = at as u8;
  layout.addressDigits = skipDigits(true);
  if (layout.addressDigits == 0 || layout.addressDigits > 16) return false;
  limitWidth(layout.addressDigits);

  const sizeDigits = peek(1) != AT && skip(separator) ? skipDigits(hasHexSize) : 0;
  if (sizeDigits > 2 || (sizeDigits == 0 && peek(-1) == separator)) return false;
  layout.sizeEnd = at as u8;
  layout.sizeMask = maskOf(sizeDigits);
  layout.sizeAbsent = sizeDigits > 0 ? 0 : (ABSENT as u16);

  skipSpaces();
  layout.instructionAt = layout.instructionDigits = 0;
  if (takesCoreAndInstruction && skip(AT)) {
    skipPrefix();
    layout.instructionAt = at as u8;
    layout.instructionDigits = skipDigits(true);
    if (layout.instructionDigits == 0 || layout.instructionDigits > 16) return false;
  }
  skip(CARRIAGE_RETURN);
  if (at != length) return false;
  while (at < (LONGEST_LINE as usize)) take(0, 256);

  layout.bytes = (length + 1) as u8;
  if (length <= (SHORT_LINE as usize) && coreDigits == 0 && layout.instructionDigits == 0) {
    layout.shortBytes = layout.bytes;
    storeReversal(columns, 14, layout.addressAt + layout.addressDigits, layout.addressDigits);
    storeReversal(columns + 14, 2, layout.sizeEnd, sizeDigits);
  }
  return true;
}

/** Stores `lanes` lanes of a shuffle that gives the `count` bytes before `end`, the last first, and then zeros. */
export function storeReversal(shuffle: usize, lanes: i32, end: i32, count: i32): void {
  for (let lane = 0; lane < lanes; lane++) store<i8>(shuffle + lane, lane < count ? end - 1 - lane : -1);
}
