// Reads the plainest lines of a trace, sixteen bytes at a time: an operation, a hexadecimal address, and perhaps a size
// of one or two digits. It stops at any other. src/trace/decode/vector-scanner.ts drives it.
import { CAPACITY, highs, lows, operations, sizes } from './records';

export { highs, lows, operations, sizes };
export const TEXT_BYTES = 32768;
/** Loads may pass the end of the text. */
export const text = memory.data(TEXT_BYTES + 128, 64);
export const lines = memory.data(4 * CAPACITY + 16, 64);
/** By byte, and -1 for one that is none: its operation, and its value as a digit of a size. */
export const operationOf = memory.data(256);
export const digitOf = memory.data(256);
/** For each count of digits: the shuffle that puts the last first. */
const reversals = memory.data(17 * 16, 16);

/** For each length: that many bytes of ones. */
const masks = memory.data(18 * 16, 16);

/** A line that has been read. Most of a trace is the same few instructions, again and again. */
@unmanaged
class Known {
  /** With its line feed, and then zeros. An entry of no bytes has ones, which match nothing. */
  text!: v128;
  /** The last known line that came after it, which is tried first. */
  next!: Known;
  bytes!: u8;
  operation!: u8;
  size!: u8;
  high!: u32;
  low!: u32;
}

const KNOWN_BYTES = 32;
const KNOWN_BITS = 9;
const known = memory.data(KNOWN_BYTES << KNOWN_BITS, 64);
const SPACE = 32;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
/** `0x`, as a little-endian pair. */
const PREFIX = 0x7830;

let separator = 0;
let radix = 0;
let defaultSize = 0;
let largestSize = 0;
let takesPrefix = false;
let addressMask: u64 = 0;
let tooWide: u64 = 0;

/** Where the first line that `scan` left unread starts. */
export let stoppedAt: usize = 0;

for (let count = 0; count <= 16; count++) {
  memory.fill(masks + 16 * count, 255, count);
  for (let place = 0; place < 16; place++)
    store<i8>(reversals + 16 * count + place, place < count ? count - 1 - place : -1);
}

export function setShape(
  sizeSeparator: i32,
  sizeRadix: i32,
  usualSize: i32,
  mostSize: i32,
  mayHavePrefix: bool,
  alignment: i32,
  addressBits: i32,
): void {
  memory.fill(known, 0, KNOWN_BYTES << KNOWN_BITS);
  for (let at = known; at < known + (KNOWN_BYTES << KNOWN_BITS); at += KNOWN_BYTES) {
    changetype<Known>(at).next = changetype<Known>(known);
    changetype<Known>(at).text = i8x16.splat(1);
  }
  separator = sizeSeparator;
  radix = sizeRadix;
  defaultSize = usualSize;
  largestSize = mostSize;
  takesPrefix = mayHavePrefix;
  addressMask = -(alignment as i64);
  tooWide = addressBits < 64 ? (-1 as u64) << addressBits : 0;
}

/** Reads the whole lines in the first `length` bytes into the records from `first` on. Returns the count of records. */
export function scan(length: usize, first: i32, firstLine: i32): i32 {
  const end = text + length;
  memory.fill(end, 0, 128);
  let start = text;
  let count = first;
  let before = changetype<Known>(known);
  for (; count < CAPACITY; count++) {
    const head = v128.load(start);
    let line = before.next;
    if (isAt(line, head)) {
      start += line.bytes;
      before = line;
    } else {
      const bytes = lineFeedIn(head) + 1;
      const own = v128.and(head, v128.load(16 * bytes, masks));
      const hash = (i64x2.extract_lane(own, 0) + 31 * i64x2.extract_lane(own, 1)) * 0x9e3779b97f4a7c15;
      line = changetype<Known>(known + ((hash >>> (64 - KNOWN_BITS)) as usize) * KNOWN_BYTES);
      if (bytes <= 16 && !v128.any_true(v128.xor(own, line.text))) {
        start += bytes;
        before = before.next = line;
      } else {
        const lineFeed = start + (bytes <= 16 ? bytes - 1 : 16 + lineFeedIn(v128.load(start, 16)));
        if (load<u8>(lineFeed) != LINE_FEED || !readLine(start, lineFeed, line)) break;
        line.text = bytes <= 16 ? own : i8x16.splat(1);
        line.bytes = bytes <= 16 ? (bytes as u8) : 0;
        start = lineFeed + 1;
      }
    }
    store<u8>(count, line.operation, operations);
    store<u32>(4 * count, line.high, highs);
    store<u32>(4 * count, line.low, lows);
    store<i32>(4 * count, line.size, sizes);
  }
  for (let index = first; index < count; index += 4)
    v128.store(4 * index, i32x4.add(i32x4.splat(firstLine + index - first), i32x4(0, 1, 2, 3)), lines);
  stoppedAt = start - text;
  return count;
}

function isAt(line: Known, head: v128): bool {
  return !v128.any_true(v128.xor(v128.and(head, v128.load(16 * line.bytes, masks)), line.text));
}

/** 16 if there is none. */
function lineFeedIn(bytes: v128): usize {
  return ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(LINE_FEED as i8))) | 0x10000);
}

function readLine(start: usize, lineFeed: usize, line: Known): bool {
  let at = start + usize(load<u8>(start) == SPACE);
  const operation = load<i8>(load<u8>(at), operationOf);
  if (operation < 0 || load<u8>(at, 1) != SPACE) return false;
  at += 2 + usize(load<u8>(at, 2) == SPACE);
  if ((load<u16>(at) | 0x2000) == PREFIX) {
    if (!takesPrefix) return false;
    at += 2;
  }

  const bytes = v128.load(at);
  const isDigit = i8x16.lt_s(i8x16.add(bytes, i8x16.splat(0x50)), i8x16.splat(-128 + 10));
  const isLetter = i8x16.lt_s(i8x16.add(v128.or(bytes, i8x16.splat(0x20)), i8x16.splat(0x1f)), i8x16.splat(-128 + 6));
  const digits = ctz(~i8x16.bitmask(v128.or(isDigit, isLetter)));
  const values = i8x16.add(v128.and(bytes, i8x16.splat(15)), v128.and(isLetter, i8x16.splat(9)));
  const nibbles = i8x16.swizzle(values, v128.load(16 * digits, reversals));
  const pairs = v128.and(v128.or(nibbles, i16x8.shr_u(nibbles, 4)), i16x8.splat(255));
  const address = i64x2.extract_lane(i8x16.narrow_i16x8_u(pairs, pairs), 0) as u64;
  if (digits == 0 || (address & tooWide) != 0) return false;

  at += digits;
  const left = lineFeed - usize(load<u8>(lineFeed - 1) == CARRIAGE_RETURN) - at;
  let size = defaultSize;
  if (left != 0) {
    size = load<i8>(load<u8>(at, 1), digitOf);
    if (left != 2) {
      const second = load<i8>(load<u8>(at, 2), digitOf);
      size = left == 3 && (size | second) >= 0 ? size * radix + second : 0;
    }
    if (load<u8>(at) != separator || size > largestSize) return false;
  }
  if (size <= 0) return false;
  line.operation = operation as u8;
  line.high = (address >> 32) as u32;
  line.low = (address & addressMask) as u32;
  line.size = size as u8;
  return true;
}
