// The hit filter takes the records that hit on hot lines, which in a real program is nearly all of them. It decides
// nothing about a cache: the cache lists a line as hot, and hears of these hits later.
import { Most } from '../../../src/base/most';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { advance, lowOf, offsetIn } from '../base/address';
import { Block } from '../base/block';
import { anyCacheIs } from '../base/traits';
import { HitTime, HotLines } from '../cache/hot-lines';
import { addressOfRecord, coreOf, lowOfRecord, operationOf, sizeOf } from './batch';

const LANES_PER_CORE = 4;

/** The records of one core and one kind: its reads, its writes or its fetches. */
export type Lane = i32;

// By lane. These are at fixed addresses, which saves the loop below a load for each.
const LINES = memory.data(4 * LANES_PER_CORE * Most.Cores, 64);
const PAGES = memory.data(4 * LANES_PER_CORE * Most.Cores, 64);
const TAKEN = memory.data(4 * LANES_PER_CORE * Most.Cores, 64);

/** For a lane whose records all need a full access. */
const NO_LINES = new HotLines(1, true);

export function laneOf(core: i32, kind: Operation): Lane {
  return LANES_PER_CORE * core + kind;
}

/** `pages` are those of the lane's TLB, if it has one. */
export function openLane(lane: Lane, lines: HotLines | null, pages: HotLines | null): void {
  Block.at<HotLines>(LINES)[lane] = lines ? lines : NO_LINES;
  Block.at<HotLines | null>(PAGES)[lane] = pages;
}

/** Returns how many records of a lane have been taken, and starts afresh. */
export function settleLane(lane: Lane): i32 {
  const taken = load<i32>(4 * lane, TAKEN);
  store<i32>(4 * lane, 0, TAKEN);
  return taken;
}

/** Takes records from `from` on, for as long as each lies within one hot line. Returns the first that it leaves. */
export function takeHits(from: i32, to: i32): i32 {
  for (let record = from; record < to; record++) {
    const operation = operationOf(record);
    if (operation > Operation.Fetch) return record;
    const lane = laneOf(coreOf(record), operation);
    const lines = load<HotLines>(4 * lane, LINES);
    const address = addressOfRecord(record);
    const entry = lines.entryFor(lowOf(address));
    const pages = pagesOf(lane);
    const time = record << HitTime.RecordShift;
    if (!lines.isHit(entry, address, sizeOf(record), operation)) return record;
    if (pages && !pages.takeHit(address, sizeOf(record), Operation.Read, time)) return record;
    lines.noteHit(entry, time);
    countTaken(lane);
  }
  return to;
}

/** Whether a record is a read, a write or a fetch that runs on into the next line. */
export function crossesLine(record: i32): bool {
  if (operationOf(record) > Operation.Fetch) return false;
  const lineSize = load<HotLines>(4 * laneOf(coreOf(record), operationOf(record)), LINES).lineSize;
  return (lowOfRecord(record) & (lineSize - 1)) + sizeOf(record) > lineSize;
}

/** Takes a record that runs from one hot line into the next. Under `straddle: whole` they are one access. */
export function takeStraddle(lane: Lane, record: i32, isOneAccess: bool): bool {
  const lines = load<HotLines>(4 * lane, LINES);
  const address = addressOfRecord(record);
  const inFirst = lines.lineSize - offsetIn(address, lines.lineSize);
  const first = lines.find(address, inFirst, operationOf(record));
  const second = lines.find(advance(address, inFirst), sizeOf(record) - inFirst, operationOf(record));
  const pages = pagesOf(lane);
  const time = record << HitTime.RecordShift;
  if (!first || !second || (pages && !pages.takeHit(address, sizeOf(record), Operation.Read, time))) return false;
  lines.noteHit(first, time);
  lines.noteHit(second, time | HitTime.SecondLine);
  if (isOneAccess) second.uncounted++;
  countTaken(lane);
  return true;
}

function pagesOf(lane: Lane): HotLines | null {
  return anyCacheIs(CacheTrait.Tlb) ? load<HotLines | null>(4 * lane, PAGES) : null;
}

function countTaken(lane: Lane): void {
  store<i32>(4 * lane, load<i32>(4 * lane, TAKEN) + 1, TAKEN);
}
