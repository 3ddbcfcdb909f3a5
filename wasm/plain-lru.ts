// One core's write-back LRU caches, with one line size and no other mechanism. It gives the engine's counts, and
// nothing else. src/run/plain/kernel.ts drives it.
import { highs, lows, Operation, operations, sizes } from './records';
import * as watch from './watching';
import { Event } from './watching';

export { highs, lows, operations, sizes };

const enum State {
  Seen = 1,
  Held = 2,
  Dirty = 4,
  InShadow = 8,
}

/** Each is a 64-bit integer. */
const enum Count {
  /** Add the kind of request to these two. */
  Accesses = 0,
  Misses = 3,
  Cold = 6,
  Conflict,
  Evictions,
  Writebacks,
  Reads,
}

const enum Total {
  MissedRecords,
  SkippedRecords,
  Fetches,
  MemoryReads,
  MemoryWrites,
}

/** What one cache knows of a line. Its shadow is a ring of these. */
@unmanaged
class Entry {
  state!: i32;
  older!: Entry;
  newer!: Entry;
}

@unmanaged
class Cache {
  /** The line that it was last asked for. An odd number is no line's address. */
  lastLine!: u64;
  last!: Entry;
  index!: i32;
  /** Where its entry is in each line's row. */
  field!: usize;
  sets!: u32;
  /** Each set is a list of entries, from the most recently used, and then zeros. */
  setBytes!: usize;
  contents!: usize;
  shadowRoom!: i32;
  /** Stands between the shadow's newest and its oldest. */
  ring!: Entry;
  instructionsBelow!: Cache | null;
  dataBelow!: Cache | null;
}

const COUNTS = 64;
const CACHE_BYTES = 192;
const RING = CACHE_BYTES - 16;
const ADDRESS_BYTES = 8;
const FIRST_ROWS = 1024;
const MOST_ROW_BYTES: usize = 1 << 28;

const caches = memory.data(16 * CACHE_BYTES, 64);
export const totals = memory.data(64, 64);

let lineBits: u64 = 0;
let lineSize = 0;
let fetchesBeforeFullWrite = false;
let writesBackSilently = false;
let modifyWrites = false;
let firstForInstructions: Cache | null = null;
let firstForData: Cache | null = null;

/** The sets come first, then a row for each line, and then the hash table of rows, which moves as they grow. */
let rows: usize = 0;
let rowBytes: usize = 0;
let rowsEnd: usize = 0;
let buckets: usize = 0;
let bucketMask: usize = 0;
let hashShift: u64 = 0;

function cacheAt(index: i32): Cache | null {
  return index < 0 ? null : changetype<Cache>(caches + index * CACHE_BYTES);
}

export function countsOf(index: i32): usize {
  return caches + index * CACHE_BYTES + COUNTS;
}

function add(at: usize, more: u64): void {
  store<u64>(at, load<u64>(at) + more);
}

function bump(at: usize): void {
  add(at, 1);
}

function count(cache: Cache, what: i32): void {
  bump(changetype<usize>(cache) + COUNTS + 8 * what);
}

function clear(from: usize, to: usize): void {
  const pages = ((to >> 16) as i32) + 1 - memory.size();
  if (pages > 0 && memory.grow(pages) < 0) unreachable();
  memory.fill(from, 0, to - from);
}

export function begin(bits: i32, cacheCount: i32, fetchesFullLines: bool, isSilent: bool, writesOnModify: bool): void {
  lineBits = bits;
  lineSize = 1 << bits;
  fetchesBeforeFullWrite = fetchesFullLines;
  writesBackSilently = isSilent;
  modifyWrites = writesOnModify;
  rowBytes = (ADDRESS_BYTES + cacheCount * offsetof<Entry>() + 15) & ~15;
  rows = (__heap_base + 63) & ~63;
  memory.fill(totals, 0, 64);
  memory.fill(caches, 0, 16 * CACHE_BYTES);
}

/** A negative index stands for memory. */
export function addCache(index: i32, sets: i32, ways: i32, instructionsBelow: i32, dataBelow: i32): void {
  const cache = changetype<Cache>(cacheAt(index));
  cache.lastLine = 1;
  cache.index = index;
  cache.field = ADDRESS_BYTES + index * offsetof<Entry>();
  cache.sets = sets;
  cache.setBytes = 4 * ways;
  cache.contents = rows;
  cache.shadowRoom = sets * ways;
  cache.ring = changetype<Entry>(changetype<usize>(cache) + RING);
  cache.ring.older = cache.ring.newer = cache.ring;
  cache.instructionsBelow = cacheAt(instructionsBelow);
  cache.dataBelow = cacheAt(dataBelow);
  rows = (rows + 4 * sets * ways + 63) & ~63;
  clear(cache.contents, rows);
}

export function connect(instructions: i32, data: i32): void {
  firstForInstructions = cacheAt(instructions);
  firstForData = cacheAt(data);
  rowsEnd = rows;
  makeRoom(FIRST_ROWS);
}

function makeRoom(capacity: usize): void {
  // The caller takes this trap as a trace that is too large for here.
  if (capacity * rowBytes > MOST_ROW_BYTES) unreachable();
  buckets = rows + capacity * rowBytes;
  bucketMask = 8 * capacity - 1;
  hashShift = 63 - ctz(capacity);
  clear(rowsEnd, buckets + bucketMask + 1);
  for (let row = rows; row < rowsEnd; row += rowBytes) store<usize>(bucketOf(load<u64>(row)), row);
}

/** The one that has a line's row, or else the empty one that should. */
function bucketOf(line: u64): usize {
  let offset = ((((line >> lineBits) * 0x9e3779b97f4a7c15) >> hashShift) as usize) << 2;
  for (let row = load<usize>(buckets + offset); row != 0 && load<u64>(row) != line; row = load<usize>(buckets + offset))
    offset = (offset + 4) & bucketMask;
  return buckets + offset;
}

function addRow(line: u64): usize {
  if (rowsEnd == buckets) makeRoom((bucketMask + 1) >> 2);
  const row = rowsEnd;
  rowsEnd += rowBytes;
  store<u64>(row, line);
  store<usize>(bucketOf(line), row);
  return row;
}

function renewInShadow(cache: Cache, entry: Entry): void {
  const ring = cache.ring;
  let leaving = entry;
  if ((entry.state & State.InShadow) == 0) leaving = cache.shadowRoom > 0 ? ring : ring.newer;
  if (leaving == ring) {
    cache.shadowRoom--;
  } else {
    leaving.state &= ~State.InShadow;
    leaving.older.newer = leaving.newer;
    leaving.newer.older = leaving.older;
  }
  entry.state |= State.InShadow;
  entry.older = ring.older;
  entry.newer = ring;
  ring.older.newer = entry;
  ring.older = entry;
}

function setOf(cache: Cache, line: u64): u32 {
  const sets = cache.sets;
  return (sets & (sets - 1)) == 0 ? ((line >> lineBits) as u32) & (sets - 1) : (((line >> lineBits) % sets) as u32);
}

function eventOf(state: State): Event {
  if (state & State.Held) return Event.Hit;
  return (state & State.Seen) == 0 ? Event.Cold : state & State.InShadow ? Event.Conflict : Event.Capacity;
}

/** Returns the entry that this pushes out of the set: the same one on a hit, or zero for an invalid way. */
function moveToFront(cache: Cache, set: u32, entry: Entry): usize {
  let way = cache.contents + (set as usize) * cache.setBytes;
  const end = way + cache.setBytes;
  let carried = changetype<usize>(entry);
  do {
    const there = load<usize>(way);
    store<usize>(way, carried);
    carried = there;
    way += 4;
  } while (way < end && carried != changetype<usize>(entry));
  return carried;
}

/** Returns whether it missed. */
function access(cache: Cache, kind: Operation, row: usize, isWhole: bool): bool {
  const line = load<u64>(row);
  const entry = changetype<Entry>(row + cache.field);
  const before = entry.state;
  const index = cache.index;
  count(cache, Count.Accesses + kind);
  cache.lastLine = line;
  cache.last = entry;
  inline.always(renewInShadow(cache, entry));
  entry.state |= State.Seen | State.Held | (kind == Operation.Write ? State.Dirty : 0);
  const set = inline.always(setOf(cache, line));
  const victim = inline.always(moveToFront(cache, set, entry));
  if (WATCHES) inline.always(watch.onLookUp(index, set, line, inline.always(eventOf(before))));
  if (WATCHES && (before & State.Held) == 0 && victim != 0) inline.always(watch.onEviction(index, set));
  if ((before & State.Held) == 0) miss(cache, kind, row, isWhole, before, victim);
  return (before & State.Held) == 0;
}

function miss(cache: Cache, kind: Operation, row: usize, isWhole: bool, before: State, victim: usize): void {
  count(cache, Count.Misses + kind);
  if ((before & State.Seen) == 0) count(cache, Count.Cold);
  else if ((before & State.InShadow) != 0) count(cache, Count.Conflict);
  if (kind != Operation.Write || !isWhole || fetchesBeforeFullWrite) {
    const below = kind == Operation.Fetch ? cache.instructionsBelow : cache.dataBelow;
    count(cache, Count.Reads);
    if (below) inline.always(access(below, kind == Operation.Fetch ? kind : Operation.Read, row, true));
    else reachMemory(false);
  }
  if (victim != 0) {
    count(cache, Count.Evictions);
    changetype<Entry>(victim).state &= ~State.Held;
    if ((changetype<Entry>(victim).state & State.Dirty) != 0) writeBack(cache, changetype<Entry>(victim));
  }
}

function writeBack(cache: Cache, entry: Entry): void {
  const below = cache.dataBelow;
  entry.state &= ~State.Dirty;
  count(cache, Count.Writebacks);
  if (writesBackSilently) return;
  if (WATCHES) watch.onWriteBack();
  if (below) access(below, Operation.Write, changetype<usize>(entry) - cache.field, true);
  else reachMemory(true);
}

function reachMemory(isWrite: bool): void {
  bump(totals + 8 * (isWrite ? Total.MemoryWrites : Total.MemoryReads));
  if (WATCHES) watch.onMemory(isWrite);
}

/** An access from a record. Returns whether it missed. */
function touch(cache: Cache, kind: Operation, line: u64, isWhole: bool): bool {
  const index = cache.index;
  if (WATCHES) inline.always(watch.beginLine());
  if (line == cache.lastLine) {
    if (WATCHES) inline.always(watch.onSameLine(index));
    count(cache, Count.Accesses + kind);
    if (kind == Operation.Write) cache.last.state |= State.Dirty;
    return false;
  }
  const row = load<usize>(inline.always(bucketOf(line)));
  return inline.always(access(cache, kind, row != 0 ? row : addRow(line), isWhole));
}

/** Each line of a record. Returns whether any missed. */
function request(cache: Cache, kind: Operation, address: u64, size: i32): bool {
  let hasMissed = false;
  let line = address & -(lineSize as i64);
  for (let from = (address - line) as i32, to = from + size; to > 0; from = 0, to -= lineSize, line += lineSize)
    if (inline.always(touch(cache, kind, line, from == 0 && to >= lineSize))) hasMissed = true;
  return hasMissed;
}

/** Returns where it stopped: short of `to` if the watcher is full, and -1 at a flush or invalidate, which it does not do. */
export function consume(from: i32, to: i32): i32 {
  const code = firstForInstructions;
  const codeIndex = code ? code.index : 0;
  const data = firstForData;
  const size = lineSize as u64;
  let repeats = 0;
  let toldRepeats = 0;
  // Most records fetch from the line of the fetch before.
  let codeLine: u64 = 0;
  let codeBytes: u64 = 0;
  let lastFetch = WATCHES ? watch.instruction : 0;
  let index = from;
  if (WATCHES) watch.beginRecords(from, to);
  for (; index < to; index++) {
    const operation: i32 = load<u8>(index, operations);
    const address = ((load<u32>(4 * index, highs) as u64) << 32) | load<u32>(4 * index, lows);
    const bytes = load<u32>(4 * index, sizes);
    if (WATCHES && operation == Operation.Fetch) lastFetch = address;
    if (operation == Operation.Fetch && ((address ^ codeLine) | ((address + bytes - 1) ^ codeLine)) < codeBytes) {
      repeats++;
      continue;
    }
    if (operation > Operation.QuietRead) return -1;
    if (WATCHES) {
      if (!inline.always(watch.hasRoom())) break;
      if (repeats > toldRepeats) inline.always(watch.onRepeats(codeIndex, repeats - toldRepeats));
      toldRepeats = repeats;
      inline.always(watch.beginRecord(index, lastFetch));
    }
    if (operation == Operation.Fetch) bump(totals + 8 * Total.Fetches);
    inline.always(serve(operation == Operation.Fetch ? code : data, operation, address, bytes));
    if (WATCHES) inline.always(watch.endRecord(index, operation == Operation.Fetch));
    if (code) codeLine = code.lastLine;
    codeBytes = code && (codeLine & 1) == 0 && (!WATCHES || inline.always(watch.takesRepeats(codeIndex))) ? size : 0;
  }
  add(totals + 8 * Total.Fetches, repeats);
  if (code) add(changetype<usize>(code) + COUNTS + 8 * (Count.Accesses + Operation.Fetch), repeats);
  if (WATCHES && repeats > toldRepeats) watch.onRepeats(codeIndex, repeats - toldRepeats);
  // The final flush is laid to the last record.
  if (WATCHES) watch.beginRecord(index - 1, lastFetch);
  return index;
}

function serve(cache: Cache | null, operation: Operation, address: u64, size: i32): void {
  if (!cache) {
    bump(totals + 8 * Total.SkippedRecords);
    return;
  }
  let hasMissed = inline.always(
    request(cache, operation > Operation.Fetch ? Operation.Read : operation, address, size),
  );
  if (operation == Operation.Modify && modifyWrites && request(cache, Operation.Write, address, size)) hasMissed = true;
  if (hasMissed) bump(totals + 8 * Total.MissedRecords);
}

/** In the engine's order: from the last set, and in each from the oldest line. */
export function flush(index: i32): void {
  const cache = changetype<Cache>(cacheAt(index));
  for (let way = cache.contents + (cache.sets as usize) * cache.setBytes - 4; way >= cache.contents; way -= 4) {
    const entry = load<usize>(way);
    if (entry != 0 && (changetype<Entry>(entry).state & State.Dirty) != 0) writeBack(cache, changetype<Entry>(entry));
  }
}
