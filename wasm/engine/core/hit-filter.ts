import { Counter } from '../../../src/engine/codes/counters';
import { Straddle } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { advance, offsetIn } from '../base/address';
import { servedBy } from '../base/level';
import { Cache } from '../cache/cache';
import { HitTime, HotLine, HotLines } from '../cache/hot-lines';
import { clock } from './clock';
import { listRecord } from './listed';

/**
 * Takes the records of one kind and core that hit on hot lines, which in a real program is nearly all of them. It decides
 * nothing about a cache: the cache lists a line as hot, and hears of these hits later.
 */
export class HitFilter {
  /** The records that it has taken since `settle`, and those of them that were two accesses. */
  records: i32 = 0;
  straddles: i32 = 0;
  /** Null if it can take no record. */
  private readonly lines: HotLines | null;
  private readonly pages: HotLines | null;
  private readonly isWrite: bool;

  constructor(
    private readonly kind: Operation,
    private readonly cache: Cache | null,
    private readonly tlb: Cache | null,
    private readonly straddle: Straddle,
  ) {
    const pages = tlb ? tlb.parts.hot : null;
    // The scheduler takes only a hit with no translation for granted.
    const canTranslate = !tlb || (pages != null && !clock.timesLater);
    this.lines = cache && canTranslate ? cache.parts.hot : null;
    this.pages = pages;
    this.isWrite = kind == Operation.Write;
  }

  /** Returns false if the record needs a full access. */
  @inline
  take(record: i32, address: u64, size: i32): bool {
    const lines = this.lines;
    if (!lines) return false;
    const entry = lines.find(address, this.isWrite);
    if (!entry) return false;
    const pages = this.pages;
    let page: HotLine | null = null;
    if (pages) {
      page = pages.find(address, false);
      if (!page || offsetIn(address, pages.lineSize) + size > pages.lineSize) return false;
    }
    const time = record << HitTime.RecordShift;
    const lineTime = this.isWrite ? time | HitTime.Write : time;
    const overhang = offsetIn(address, lines.lineSize) + size - lines.lineSize;
    if (overhang > 0 && !this.takeSecondLine(lines, advance(address, size - overhang), overhang, lineTime))
      return false;
    lines.noteHits(entry, 1, lineTime);
    if (pages && page) pages.noteHits(page, 1, time);
    this.records++;
    return true;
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

  /** For a record that runs `overhang` bytes into the next line. Returns false if it needs a full access. */
  private takeSecondLine(lines: HotLines, address: u64, overhang: i32, time: i32): bool {
    if (this.straddle == Straddle.Ignore) return true;
    const entry = overhang <= lines.lineSize ? lines.find(address, this.isWrite) : null;
    if (!entry) return false;
    lines.noteHits(entry, 1, time | HitTime.SecondLine);
    if (this.straddle == Straddle.Whole) {
      entry.uncounted++;
      return true;
    }
    const index = (this.cache as Cache).spec.index;
    const tlb = this.tlb;
    const ticks = 2 * clock.latencies[index] + (tlb ? clock.latencies[tlb.spec.index] : 0);
    listRecord(time >> HitTime.RecordShift, servedBy(index), ticks, 0, 1);
    this.straddles++;
    return true;
  }
}
