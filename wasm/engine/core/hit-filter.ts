// The hit filter takes the records that hit on hot lines, which in a real program is nearly all of them. It decides
// nothing about a cache: the cache lists a line as hot, and hears of these hits later.
import { Most } from '../../../src/base/most';
import { CacheTrait, MachineTrait, Straddle } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { Result } from '../base/level';
import { anyCacheIs, machineIs } from '../base/traits';
import { HitTime, HotIndex, HotLine, HotLines } from '../cache/hot-lines';
import { coreOf, highOfRecord, lowOfRecord, operationOf, sizeOf } from './batch';
import { listedRecords } from './listed';

const LANES_PER_CORE = 8;
const LANE_BYTES = 64;
const LANES = memory.data(LANE_BYTES * LANES_PER_CORE * Most.Cores, 64);

/** For a lane whose records all need a full access. */
const NO_LINES = new HotLines(1, true);

/** The records of one core and one operation. It has a copy of its lines' index, which saves a load for each record. */
@unmanaged
export class Lane extends HotIndex {
  private lines: HotLines = NO_LINES;
  /** Those of its TLB, if it has one. */
  private pages: HotLines | null = null;
  /** Records in this slice, and those of them that were two accesses. */
  taken: i32 = 0;
  split: i32 = 0;
  straddle: Straddle = Straddle.Split;
  /** What becomes of a record that is two accesses. */
  splitResult: Result = 0;
  splitTicks: f64 = 0;

  open(hot: HotLines | null, pages: HotLines | null): void {
    const lines = hot ? hot : NO_LINES;
    this.lines = lines;
    this.pages = pages;
    this.entries = lines.entries;
    this.lineMask = lines.lineMask;
    this.multiplier = lines.multiplier;
  }

  @inline
  noteHit(entry: HotLine, record: i32): void {
    this.lines.noteHit(entry, record << HitTime.RecordShift);
    this.taken++;
  }

  /** Returns false if the record needs a full access of the TLB. */
  @inline
  takePage(record: i32, high: i32, low: i32, size: i32): bool {
    const pages = this.pages;
    if (!pages) return true;
    const entry = pages.entryFor(low);
    if (!entry.takes(high, low, size, Operation.Read)) return false;
    pages.noteHit(entry, record << HitTime.RecordShift);
    return true;
  }

  /** Takes a record that runs from one hot line into the next. Under `straddle: whole` they are one access. */
  @inline
  takeStraddle(record: i32, first: HotLine, high: i32, low: i32, size: i32, kind: Operation): bool {
    const inFirst = -(low | this.lineMask);
    if (size <= inFirst) return false;
    const next = low + inFirst;
    const second = this.entryFor(next);
    if (this.straddle == Straddle.Ignore) return false;
    if (!first.takes(high, low, inFirst, kind)) return false;
    if (!second.takes(high + i32(next == 0), next, size - inFirst, kind)) return false;
    if (anyCacheIs(CacheTrait.Tlb)) if (!this.takePage(record, high, low, size)) return false;
    this.noteHit(first, record);
    this.lines.noteHit(second, (record << HitTime.RecordShift) | HitTime.SecondLine);
    if (this.straddle == Straddle.Whole) {
      second.uncounted++;
    } else {
      this.split++;
      listedRecords.add(record, this.splitResult, this.splitTicks, 0, 1);
    }
    return true;
  }
}

export function laneOf(core: i32, operation: Operation): Lane {
  return changetype<Lane>(LANES + (LANES_PER_CORE * core + operation) * LANE_BYTES);
}

/** Takes records from `from` on, for as long as each is all hits on hot lines. Returns the first that it leaves. */
export function takeHits(from: i32, to: i32): i32 {
  for (let record = from; record < to; record++) {
    const operation = operationOf(record);
    const lane = laneOf(machineIs(MachineTrait.ManyCores) ? coreOf(record) : 0, operation);
    const high = highOfRecord(record);
    const low = lowOfRecord(record);
    const size = sizeOf(record);
    const entry = lane.entryFor(low);
    if (entry.takes(high, low, size, operation)) {
      if (anyCacheIs(CacheTrait.Tlb)) if (!lane.takePage(record, high, low, size)) return record;
      lane.noteHit(entry, record);
    } else if (!lane.takeStraddle(record, entry, high, low, size, operation)) return record;
  }
  return to;
}
