// What the editor shows of a run of plain-lru.ts: each record's fate, events by set, and misses by address.
// src/run/plain/sketch.ts reads it.
import { CAPACITY } from './records';

export const enum Event {
  Hit,
  Cold,
  Capacity,
  Conflict,
  Eviction = 7,
  Kinds,
}

const SKIPPED = 7;
const MEMORY = 255;
const MOST_CACHES = 16;
const MOST_ROWS = 512;

@unmanaged
class Watched {
  /** What an access costs. */
  ticks!: u64;
  rowShift!: u32;
  /** The cell for hits in the set that was last asked for. */
  lastHits!: Cell;
}

@unmanaged
class Cell {
  count!: u32;
  firstRecord!: u32;
}

@unmanaged
class Fate {
  ticks!: u64;
  /** The engine's `Result`, times two, and one more for a fetch. */
  kind!: u32;
  records!: u32;
}

/** Misses of one cache and class, on one line or of one instruction. */
@unmanaged
class Site {
  address!: u64;
  /** From the top byte down: the cache, the class, and whether the address is an instruction's. */
  kind!: u32;
  misses!: u32;
  firstRecord!: u64;
}

const MOST_FATES = 8192;
const MOST_SITES = 65536;
const HASH_BITS = 15;

const watched = memory.data(16 * MOST_CACHES, 64);
const cells = memory.data(8 * Event.Kinds * MOST_ROWS * MOST_CACHES, 64);
export const fateIndexes = memory.data(2 * CAPACITY + 16, 64);
/** Entry 0 is no record's, and entry 1 that of a fetch that simply hits. */
export const fates = memory.data(16 * MOST_FATES, 64);
const fatesByHash = memory.data(2 << HASH_BITS, 64);
export const sites = memory.data(24 * MOST_SITES, 64);
/** Each is the last site with its hash. One that is forgotten here is just listed again. */
const sitesByHash = memory.data(4 << HASH_BITS, 64);
export let fateCount = 0;
/** The reader sets it back to zero. */
export let siteCount = 0;
/** The number of the batch's first record. */
// eslint-disable-next-line prefer-const -- The reader sets it.
export let firstRecord: u32 = 0;

let memoryReadTicks: u64 = 0;
let memoryWriteTicks: u64 = 0;

// The current record.
let record: u32 = 0;
export let instruction: u64 = 0;
let ticks: u64 = 0;
let firstMiss: u32 = 0;
let server = 0;
let piece = 0;
let isDemand = false;

function watchedAt(cache: i32): Watched {
  return changetype<Watched>(watched + 16 * cache);
}

function fateAt(index: i32): Fate {
  return changetype<Fate>(fates + 16 * index);
}

function hashOf(value: u64, kind: u32): usize {
  return (((value ^ ((kind as u64) << 31)) * 0x9e3779b97f4a7c15) >> (64 - HASH_BITS)) as usize;
}

/** By row, then event. The reader empties them. */
export function cellsOf(cache: i32): usize {
  return cells + 8 * Event.Kinds * MOST_ROWS * cache;
}

export function watchCache(cache: i32, rowShift: i32, accessTicks: f64): void {
  watchedAt(cache).rowShift = rowShift;
  watchedAt(cache).ticks = accessTicks as u64;
  memory.fill(cellsOf(cache), 0, 8 * Event.Kinds * MOST_ROWS);
}

/** After the caches. `code` is the first for instructions. */
export function watchMemory(readTicks: f64, writeTicks: f64, code: i32): void {
  memoryReadTicks = readTicks as u64;
  memoryWriteTicks = writeTicks as u64;
  instruction = 0;
  siteCount = 0;
  fateCount = 1;
  memory.fill(fatesByHash, 0, 2 << HASH_BITS);
  if (code >= 0) indexOfFate((code << 5) | 1, watchedAt(code).ticks);
}

function indexOfFate(kind: u32, cost: u64): i32 {
  let hash = inline.always(hashOf(cost, kind));
  for (let index: i32; (index = load<u16>(2 * hash, fatesByHash)) != 0; hash = (hash + 1) & ((1 << HASH_BITS) - 1))
    if (fateAt(index).kind == kind && fateAt(index).ticks == cost) return index;
  if (fateCount == MOST_FATES) unreachable();
  fateAt(fateCount).kind = kind;
  fateAt(fateCount).ticks = cost;
  fateAt(fateCount).records = 0;
  store<u16>(2 * hash, fateCount, fatesByHash);
  return fateCount++;
}

function countMiss(address: u64, kind: u32): void {
  const hash = inline.always(hashOf(address, kind));
  const end = sites + 24 * siteCount;
  let site = load<Site>(4 * hash, sitesByHash);
  if (changetype<usize>(site) >= end || site.address != address || site.kind != kind) {
    if (siteCount++ == MOST_SITES) unreachable();
    store<usize>(4 * hash, end, sitesByHash);
    site = changetype<Site>(end);
    site.address = address;
    site.kind = kind;
    site.misses = 0;
    site.firstRecord = record;
  }
  site.misses++;
}

function cellAt(cache: i32, set: u32, event: Event): Cell {
  return changetype<Cell>(cellsOf(cache) + 8 * (Event.Kinds * (set >> watchedAt(cache).rowShift) + event));
}

function bump(cell: Cell): void {
  if (cell.count++ == 0) cell.firstRecord = record;
}

function onAccess(cache: i32): void {
  ticks += watchedAt(cache).ticks;
  if (isDemand) server = max(server, cache);
}

export function hasRoom(): bool {
  return siteCount < MOST_SITES / 2;
}

export function beginRecord(index: i32, lastFetch: u64): void {
  instruction = lastFetch;
  record = firstRecord + index;
  ticks = 0;
  firstMiss = 0;
  server = 0;
  piece = -1;
}

export function beginLine(): void {
  piece++;
  isDemand = true;
}

export function onLookUp(cache: i32, set: u32, line: u64, event: Event): void {
  inline.always(onAccess(cache));
  const hits = inline.always(cellAt(cache, set, Event.Hit));
  watchedAt(cache).lastHits = hits;
  inline.always(bump(changetype<Cell>(changetype<usize>(hits) + 8 * event)));
  if (event == Event.Hit) return;
  if (firstMiss == 0) firstMiss = event | (min(piece, 0x1ffff) << 13);
  inline.always(countMiss(line, (cache << 24) | (event << 16)));
  if (instruction != 0) inline.always(countMiss(instruction, (cache << 24) | (event << 16) | 1));
}

export function onSameLine(cache: i32): void {
  inline.always(onAccess(cache));
  bump(watchedAt(cache).lastHits);
}

export function onEviction(cache: i32, set: u32): void {
  inline.always(bump(inline.always(cellAt(cache, set, Event.Eviction))));
}

export function onWriteBack(): void {
  isDemand = false;
}

export function onMemory(isWrite: bool): void {
  ticks += isWrite ? memoryWriteTicks : memoryReadTicks;
  if (isDemand) server = MEMORY;
}

export function endRecord(index: i32, isFetch: bool): void {
  const result = piece < 0 ? SKIPPED : firstMiss | (server << 4);
  const fate = inline.always(indexOfFate((result << 1) | (isFetch ? 1 : 0), ticks));
  fateAt(fate).records++;
  store<u16>(2 * index, fate, fateIndexes);
}

/** Whether more fetches from a cache's last line can be told of together, being no cell's first event. */
export function takesRepeats(cache: i32): bool {
  return watchedAt(cache).lastHits.count != 0;
}

/** Until `endRecord` says otherwise, a record is a fetch that simply hits. */
export function beginRecords(from: i32, to: i32): void {
  for (let index = from; index < to; index += 8) v128.store(2 * index, i16x8.splat(1), fateIndexes);
}

export function onRepeats(cache: i32, count: i32): void {
  watchedAt(cache).lastHits.count += count;
  fateAt(1).records += count;
}
