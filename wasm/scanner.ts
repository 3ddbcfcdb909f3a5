// Reads the plainest lines of a trace, sixteen bytes at a time: perhaps a core, an operation, a hexadecimal address, and
// perhaps a size and an instruction's address. It stops at any other. src/trace/decode/vector-scanner.ts drives it.
//
// It goes over the lines several times. In one loop, each line would be a long chain of dependent instructions, and the
// processor could overlap too few lines.
import {
  ABSENT,
  BIASES,
  Layout,
  LAYOUT_BYTES,
  learn,
  LETTER_LIMITS,
  LIMITS,
  LONGEST_LINE,
  operationOf,
  setSyntax,
  SHORT_LINE,
  storeReversal,
} from './line-layout';
import { CAPACITY, cores, highs, instructionHighs, instructionLows, lines, lows, operations, sizes } from './records';
import { bitsOf, bytesOf, findLines, splat, startOf, text, TEXT_BYTES } from './text';

export {
  cores,
  highs,
  instructionHighs,
  instructionLows,
  lines,
  lows,
  operationOf,
  operations,
  sizes,
  text,
  TEXT_BYTES,
};
/** By two digits, read as hexadecimal, or by `ABSENT`: the size and the core, or -1. */
export const sizeOf = memory.data(2 * (ABSENT + 1), 2);
export const coreOf = memory.data(2 * (ABSENT + 1), 2);
/** By byte. */
const digitOf = memory.data(256);
/** For each count of digits: the shuffle that puts the last first. */
const reversals = memory.data(17 * 16, 16);

/** Layouts are found by a hash. The table is sparse, so that two seldom meet, and most of its pages are never touched. */
const LAYOUT_BITS = 12;
const layouts = memory.data(LAYOUT_BYTES << LAYOUT_BITS, 64);
const isLearnt = memory.data(1 << LAYOUT_BITS);

/** By record: the layout that its line is expected to fit. */
const expected = memory.data(4 * CAPACITY + 512, 64);

/** Multiplying by this joins two digits in the upper byte of their lane. */
const pairFactors = memory.data<u16>([0x110, 0x110, 0x110, 0x110, 0x110, 0x110, 0x110, 0x110], 16);

const ZERO = 48;

let addressMask = 0;
/** Then the next text is likely to start with one too. */
let endedInLongLine = false;

/** Where the first line that `scan` left unread starts. */
export let stoppedAt: usize = 0;
/** The last scan wrote cores and instructions for the records from this one on. Those before have neither. */
export let firstLongRecord = 0;
export let hasInstructions = false;

for (let byte = 0; byte < 256; byte++) store<u8>(byte, ((byte & 15) + (byte >> 6) * 9) & 15, digitOf);
for (let count = 0; count <= 16; count++) storeReversal(reversals + 16 * count, 16, count, count);

export function setShape(
  sizeSeparator: i32,
  hasHexSize: bool,
  takesPrefix: bool,
  takesCoreAndInstruction: bool,
  alignment: i32,
  addressBits: i32,
): void {
  for (let slot = 0; slot < 1 << LAYOUT_BITS; slot++)
    if (load<u8>(slot, isLearnt)) memory.fill(layouts + slot * LAYOUT_BYTES, 0, LAYOUT_BYTES);
  memory.fill(isLearnt, 0, 1 << LAYOUT_BITS);
  setSyntax(sizeSeparator, hasHexSize, takesPrefix, takesCoreAndInstruction, addressBits);
  addressMask = -alignment;
}

/** Reads the whole lines in the first `length` bytes into the records from `first` on. Returns the count of records. */
export function scan(length: usize, first: i32, firstLine: i32): i32 {
  let record: usize = 4 * first;
  let last = min<usize>(findLines(length, record), 4 * CAPACITY);
  if (!endedInLongLine) {
    expectShortLayouts(record, last);
    let end = record;
    do end = readShortLines(end, last);
    while (end < last && bytesOf(end) <= (SHORT_LINE as usize) + 1 && learnLine(end) && layoutAt(end).shortBytes > 0);
    record = decodeShortFields(record, end);
    if (record < end) last = record;
  }
  firstLongRecord = (record >> 2) as i32;
  expectLongLayouts(record, last);
  hasInstructions = false;
  // Learning may replace a layout, so the lines that fitted it are read first.
  do {
    const checked = checkLongLines(record, last);
    const end = decodeLongFields(record, checked);
    readLongAddresses(record, end);
    if (end < checked) last = end;
    record = end;
  } while (record < last && learnLine(record));
  endedInLongLine = record > 4 * (firstLongRecord as usize) && layoutAt(record - 4).shortBytes == 0;
  numberLines(4 * first, record, firstLine);
  stoppedAt = startOf(record);
  return (record >> 2) as i32;
}

function numberLines(first: usize, last: usize, firstLine: i32): void {
  let numbers = i32x4.add(i32x4.splat(firstLine), i32x4(0, 1, 2, 3));
  for (let record = first; record < last; record += 16) {
    v128.store(record, numbers, lines);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
}

/** Returns false if the line is unusual. */
function learnLine(record: usize): bool {
  if (bytesOf(record) > (LONGEST_LINE as usize) + 1) return false;
  const layout = layoutAt(record);
  store<u8>((changetype<usize>(layout) - layouts) / LAYOUT_BYTES, 1, isLearnt);
  return learn(layout, text + startOf(record), bytesOf(record) - 1) && checkLongLines(record, record + 4) > record;
}

// Short lines have up to sixteen bytes and no core or instruction, and one shuffle takes them apart. Each pass that can
// fail returns the record that it stopped at.

function expectShortLayouts(first: usize, last: usize): void {
  for (let record = first; record < last; record += 4) expect(record, separatorsAt(startOf(record)));
}

/** Leaves the digits of each size in the top byte of its address. */
function readShortLines(first: usize, last: usize): usize {
  let record = first;
  for (; record < last; record += 4) {
    const layout = layoutAt(record);
    if (layout.shortBytes != bytesOf(record)) break;
    const line = v128.load(startOf(record), text);
    if (v128.any_true(misfits(line, changetype<usize>(layout)))) break;
    const fields = valueOf(line, layout.shuffle);
    v128.store_lane<u32>(record, fields, 0, lows);
    v128.store_lane<u32>(record, fields, 1, highs);
    store<u32>(record, layout.sizeAbsent, sizes);
    store<u8>(record >> 2, load<u8>(startOf(record) + layout.operationAt, text), operations);
  }
  return record;
}

function decodeShortFields(first: usize, last: usize): usize {
  const mask = addressMask;
  let record = first;
  for (; record < last; record += 4) {
    const high = load<u32>(record, highs);
    const operation: i32 = load<i8>(load<u8>(record >> 2, operations), operationOf);
    const size: i32 = load<i16>(2 * ((high >> 24) + load<u32>(record, sizes)), sizeOf);
    if ((operation | size) < 0) break;
    store<u8>(record >> 2, operation, operations);
    store<i32>(record, size, sizes);
    store<u32>(record, high & 0xffffff, highs);
    store<u32>(record, load<u32>(record, lows) & mask, lows);
  }
  return record;
}

// These passes take short lines too: to go back and forth would cost more than it saves.

function expectLongLayouts(first: usize, last: usize): void {
  for (let record = first; record < last; record += 4) {
    const start = startOf(record);
    expect(record, separatorsAt(start) | (separatorsAt(start + 16) << 16) | (separatorsAt(start + 32) << 32));
  }
}

function checkLongLines(first: usize, last: usize): usize {
  let record = first;
  for (; record < last; record += 4) {
    const layout = layoutAt(record);
    if (layout.bytes != bytesOf(record)) break;
    const start = startOf(record);
    const columns = changetype<usize>(layout);
    const head = v128.or(misfits(v128.load(start, text), columns), misfits(v128.load(start, text + 16), columns + 16));
    if (v128.any_true(v128.or(head, misfits(v128.load(start, text + 32), columns + 32)))) break;
  }
  return record;
}

function decodeLongFields(first: usize, last: usize): usize {
  let record = first;
  for (; record < last; record += 4) {
    const start = startOf(record);
    const layout = layoutAt(record);
    const operation: i32 = load<i8>(load<u8>(start + layout.operationAt, text), operationOf);
    const size: i32 = load<i16>(
      2 * ((pairBefore(start + layout.sizeEnd) & layout.sizeMask) + layout.sizeAbsent),
      sizeOf,
    );
    const core: i32 = load<i16>(
      2 * ((pairBefore(start + layout.coreEnd) & layout.coreMask) + layout.coreAbsent),
      coreOf,
    );
    if ((operation | size | core) < 0) break;
    store<u8>(record >> 2, operation, operations);
    store<u8>(record >> 2, core, cores);
    store<i32>(record, size, sizes);
  }
  return record;
}

function readLongAddresses(first: usize, last: usize): void {
  const mask = addressMask;
  let instructionDigits = 0;
  for (let record = first; record < last; record += 4) {
    const start = startOf(record);
    const layout = layoutAt(record);
    const address = numberAt(start + layout.addressAt, layout.addressDigits);
    const instruction = numberAt(start + layout.instructionAt, layout.instructionDigits);
    instructionDigits |= layout.instructionDigits;
    store<u32>(record, i32x4.extract_lane(address, 0) & mask, lows);
    v128.store_lane<u32>(record, address, 1, highs);
    v128.store_lane<u32>(record, instruction, 0, instructionLows);
    v128.store_lane<u32>(record, instruction, 1, instructionHighs);
  }
  if (instructionDigits != 0) hasInstructions = true;
}

/** A bit for each blank or comma. */
function separatorsAt(start: usize): u64 {
  return bitsOf(i8x16.lt_s(v128.load(start, text), splat(ZERO)));
}

/** The added bit marks the start of the line, and the shift drops what follows it. */
function expect(record: usize, separators: u64): void {
  const hash = ((2 * separators + 1) << ((0 - bytesOf(record)) as u64)) * 0x9e3779b97f4a7c15;
  store<u32>(record, layouts + ((hash >> (64 - LAYOUT_BITS)) as usize) * LAYOUT_BYTES, expected);
}

function layoutAt(record: usize): Layout {
  return changetype<Layout>(load<u32>(record, expected));
}

function misfits(bytes: v128, columns: usize): v128 {
  const isOutside = i8x16.gt_s(i8x16.add(bytes, v128.load(columns, BIASES)), v128.load(columns, LIMITS));
  const isLetter = i8x16.lt_s(i8x16.add(v128.or(bytes, splat(0x20)), splat(0x1f)), v128.load(columns, LETTER_LIMITS));
  return v128.andnot(isOutside, isLetter);
}

/** The value of the hexadecimal digits that `shuffle` picks, the lowest first, in the lower half. */
function valueOf(bytes: v128, shuffle: v128): v128 {
  const values = v128.and(i8x16.add(bytes, v128.and(i8x16.gt_s(bytes, splat(ZERO + 9)), splat(9))), splat(15));
  const nibbles = i8x16.swizzle(values, shuffle);
  const pairs = i16x8.shr_u(i16x8.mul(nibbles, v128.load(pairFactors)), 8);
  return i8x16.narrow_i16x8_u(pairs, pairs);
}

function numberAt(start: usize, digits: usize): v128 {
  return valueOf(v128.load(start, text), v128.load(16 * digits, reversals));
}

function pairBefore(end: usize): usize {
  return ((load<u8>(load<u8>(end, text - 2), digitOf) as usize) << 4) | load<u8>(load<u8>(end, text - 1), digitOf);
}
