// The text being scanned, and where its lines are. A record goes by four times its index, its offset in most columns.
import { CAPACITY } from './records';

export const TEXT_BYTES = 16384;
/** Loads may pass either end of the text. */
export const text = memory.data(64 + TEXT_BYTES + 128, 64) + 64;
/** By record: where its line starts in the text. The last 64 bytes that are searched may overrun the batch. */
const starts = memory.data(4 * (CAPACITY + 80), 64);

/** Each byte in all sixteen lanes. V8 would build a constant vector anew in every turn of a loop; a load is quicker. */
const splats = memory.data(256 * 16, 16);
for (let byte = 0; byte < 256; byte++) memory.fill(splats + 16 * byte, byte as u8, 16);

const LINE_FEED = 10;

/** Notes where the line of each record from `first` on starts. Returns the record after the last whole line. */
export function findLines(length: usize, first: usize): usize {
  memory.fill(text + length, 0, 128);
  store<u32>(first, 0, starts);
  const lineFeed = splat(LINE_FEED);
  let record = first;
  for (let at: usize = 0; at < length && record < ((4 * CAPACITY) as usize); at += 64) {
    let found =
      bitsOf(i8x16.eq(v128.load(at, text), lineFeed)) |
      (bitsOf(i8x16.eq(v128.load(at, text + 16), lineFeed)) << 16) |
      (bitsOf(i8x16.eq(v128.load(at, text + 32), lineFeed)) << 32) |
      (bitsOf(i8x16.eq(v128.load(at, text + 48), lineFeed)) << 48);
    let next = record;
    record += 4 * (popcnt(found) as usize);
    // Seven at a time, needed or not, since a branch on their count could not be predicted.
    do {
      found = noteLine(next, 4, at + 1, found);
      found = noteLine(next, 8, at + 1, found);
      found = noteLine(next, 12, at + 1, found);
      found = noteLine(next, 16, at + 1, found);
      found = noteLine(next, 20, at + 1, found);
      found = noteLine(next, 24, at + 1, found);
      found = noteLine(next, 28, at + 1, found);
      next += 28;
    } while (found != 0);
  }
  return record;
}

/** Notes the start of the line after the first of `lineFeeds`, and returns the rest. */
function noteLine(record: usize, ahead: usize, base: usize, lineFeeds: u64): u64 {
  store<u32>(record + ahead, base + (ctz(lineFeeds) as usize), starts);
  return lineFeeds & (lineFeeds - 1);
}

export function startOf(record: usize): usize {
  return load<u32>(record, starts);
}

/** With its line feed. */
export function bytesOf(record: usize): usize {
  return load<u32>(record, starts + 4) - load<u32>(record, starts);
}

export function splat(byte: usize): v128 {
  return v128.load(splats + 16 * byte);
}

export function bitsOf(lanes: v128): u64 {
  return i8x16.bitmask(lanes) as u32;
}
