import { Counter } from '../../../src/engine/codes/counters';
import { CacheTrait, Straddle } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { advance, offsetIn } from '../base/address';
import { servedBy } from '../base/level';
import { partFor } from '../base/traits';
import { Cache } from '../cache/cache';
import { HitTime, HotLine, HotLines } from '../cache/hot-lines';
import { clock } from './clock';
import { listRecord } from './listed';

/** For a filter that can take no record. */
const NO_LINES = new HotLines(1, 1);

/**
 * Takes the records of one kind and core that hit on hot lines, which in a real program is nearly all of them. It decides
 * nothing about a cache: the cache lists a line as hot, and hears of these hits later.
 */
export class HitFilter {
  /** The records that it has taken since `settle`, and those of them that were two accesses. */
  records: i32 = 0;
  straddles: i32 = 0;
  private readonly lines: HotLines;
  private readonly pages: HotLines | null;
  private readonly isWrite: bool;

  constructor(
    private readonly kind: Operation,
    private readonly cache: Cache | null,
    private readonly tlb: Cache | null,
    private readonly straddle: Straddle,
  ) {
    const lines = cache ? cache.parts.hot : null;
    const pages = tlb ? tlb.parts.hot : null;
    // The scheduler takes only a hit with no translation for granted.
    const canTranslate = !tlb || (pages != null && !clock.timesLater);
    this.lines = lines && canTranslate ? lines : NO_LINES;
    this.pages = pages;
    this.isWrite = kind == Operation.Write;
  }

  /** Takes a record that lies within one hot line, on a hot page. */
  @inline
  take(record: i32, high: i32, low: i32, size: i32): bool {
    const lines = this.lines;
    const isWrite = this.isWrite;
    const entry = lines.entryFor(low);
    if (!lines.isHit(entry, high, low, size, isWrite)) return false;
    const pages = partFor(CacheTrait.Tlb, this.pages);
    const time = record << HitTime.RecordShift;
    if (pages) {
      const page = pages.entryFor(low);
      if (!pages.isHit(page, high, low, size, false)) return false;
      pages.noteHit(page, time);
    }
    lines.noteHit(entry, time | (i32(isWrite) * HitTime.Write));
    this.records++;
    return true;
  }

  /** Takes a record that runs from one hot line into the next, on one hot page. */
  @inline
  takeStraddle(record: i32, address: u64, size: i32): bool {
    const lineSize = this.lines.lineSize;
    const overhang = offsetIn(address, lineSize) + size - lineSize;
    return overhang > 0 && this.takeTwoLines(record, address, size, overhang);
  }

  /** Counts the records that it has taken as accesses of the cache and the TLB, and starts afresh. */
  settle(core: i32): void {
    const cache = this.cache;
    const tlb = this.tlb;
    if (cache) {
      cache.parts.events.count(Counter.Accesses + this.kind, this.records + this.straddles);
      clock.plainHits(core, cache.spec, this.records + this.straddles);
    }
    if (tlb) {
      tlb.parts.events.count(Counter.Accesses + (this.isWrite ? Operation.Read : this.kind), this.records);
      clock.plainHits(core, tlb.spec, this.records);
    }
    this.records = this.straddles = 0;
  }

  private takeTwoLines(record: i32, address: u64, size: i32, overhang: i32): bool {
    const lines = this.lines;
    const pages = this.pages;
    const usesSecond = this.straddle != Straddle.Ignore;
    const first = lines.find(address, size - overhang, this.isWrite);
    const second = usesSecond ? lines.find(advance(address, size - overhang), overhang, this.isWrite) : null;
    const page = pages ? pages.find(address, size, false) : null;
    if (!first || (usesSecond && !second) || (pages && !page)) return false;
    const time = record << HitTime.RecordShift;
    const lineTime = this.isWrite ? time | HitTime.Write : time;
    if (pages && page) pages.noteHit(page, time);
    lines.noteHit(first, lineTime);
    if (second) this.noteSecondLine(record, second, lineTime);
    this.records++;
    return true;
  }

  private noteSecondLine(record: i32, entry: HotLine, time: i32): void {
    this.lines.noteHit(entry, time | HitTime.SecondLine);
    if (this.straddle == Straddle.Whole) {
      entry.uncounted++;
      return;
    }
    const index = (this.cache as Cache).spec.index;
    const tlb = this.tlb;
    const ticks = 2 * clock.latencies[index] + (tlb ? clock.latencies[tlb.spec.index] : 0);
    listRecord(record, servedBy(index), ticks, 0, 1);
    this.straddles++;
  }
}
