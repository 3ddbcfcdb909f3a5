import { Operation, type RecordBatch } from '../../trace/records';
import type { Cache } from '../cache/cache';
import { HitTime, HotField, type HotLines, NOT_HOT } from '../cache/hot-lines';
import { Counter } from '../counters';
import type { Clock } from '../events/clock';
import type { Rules } from '../machine';
import type { SliceResults } from './slice-results';

/** Where one side of a core sends its records. */
export interface FirstLevel {
  cache: Cache | null;
  tlb: Cache | null;
}

/** The hot lines of one side of a core, and the hot pages of its TLB if it has one. */
class HotSide {
  /** Null if no record of this side can be filtered out. */
  readonly lines: HotLines | null;
  readonly pages: HotLines | null;

  constructor({ cache, tlb }: FirstLevel, clock: Clock) {
    this.pages = tlb?.parts.hot ?? null;
    // A clock that schedules records takes only a hit with no translation for granted.
    const canTranslate = tlb === null || (this.pages !== null && !clock.timesLater);
    this.lines = canTranslate ? (cache?.parts.hot ?? null) : null;
  }
}

/**
 * Takes the records of one core that hit on hot lines, which in a real program is nearly all of them. It decides
 * nothing about a cache: the cache lists a line as hot, and hears of these hits later.
 */
export class HitFilter {
  /** The records that it has taken since `settle`. */
  fetches = 0;
  reads = 0;
  writes = 0;
  /** Those of them that were two accesses, by operation. */
  private readonly straddles = new Int32Array(3);
  private readonly code: HotSide;
  private readonly data: HotSide;
  private readonly straddle: Rules['straddle'];

  constructor(
    private readonly core: number,
    private readonly firstLevels: { instructions: FirstLevel; data: FirstLevel },
    rules: Rules,
    private readonly clock: Clock,
    private readonly results: SliceResults,
  ) {
    this.code = new HotSide(firstLevels.instructions, clock);
    this.data = new HotSide(firstLevels.data, clock);
    this.straddle = rules.straddle;
  }

  /** Takes as many records as it can, and returns the first that is another core's or needs a full access. */
  take(batch: RecordBatch, from: number, to: number): number {
    const { operations, cores, highs, lows, sizes } = batch;
    const { core, code, data } = this;
    let fetches = 0;
    let writes = 0;
    // The line of the last fetch, which the next one most likely repeats.
    let codeHigh = 0;
    let codeLow = 0;
    let codeBytes = 0;
    let codeEntry = 0;
    let codePage = 0;
    let repeats = 0;
    let lastRepeat = 0;
    let index = from;
    for (; index < to && cores[index] === core; index++) {
      const operation = operations[index];
      const high = highs[index];
      const low = lows[index];
      const size = sizes[index];
      const isFetch = operation === Operation.Fetch;
      if (isFetch) {
        const offset = low ^ codeLow;
        if (high === codeHigh && offset >= 0 && size <= codeBytes - offset) {
          repeats++;
          lastRepeat = index;
          continue;
        }
        if (repeats > 0) this.noteRepeats(codeEntry, codePage, repeats, lastRepeat);
        fetches += repeats;
        repeats = 0;
      }
      const { lines, pages } = isFetch ? code : data;
      if (lines === null || operation > Operation.Fetch) break;
      const isWrite = operation === Operation.Write;
      const entry = lines.find(high, low, isWrite);
      if (entry === NOT_HOT) break;
      const page = pages === null ? 0 : pages.find(high, low, false);
      if (pages !== null && (page === NOT_HOT || size > pages.lineSize - (low & (pages.lineSize - 1)))) break;
      const overhang = size - lines.lineSize + (low & (lines.lineSize - 1));
      if (overhang > 0 && !this.takeSecondLine(lines, operation, high, low, overhang, index)) break;

      const time = index << HitTime.IndexShift;
      lines.noteHit(entry, isWrite ? time | HitTime.Write : time);
      pages?.noteHit(page, time);
      if (isWrite) writes++;
      if (!isFetch) continue;
      fetches++;
      codeBytes = pages === null ? lines.lineSize : Math.min(lines.lineSize, pages.lineSize);
      codeHigh = high;
      codeLow = low & -codeBytes;
      codeEntry = entry;
      codePage = page;
    }
    if (repeats > 0) this.noteRepeats(codeEntry, codePage, repeats, lastRepeat);
    fetches += repeats;
    this.fetches += fetches;
    this.writes += writes;
    this.reads += index - from - fetches - writes;
    return index;
  }

  /** Counts the records that it has taken as accesses of their caches and TLBs, and starts afresh. */
  settle(): void {
    const { instructions, data } = this.firstLevels;
    this.results.plainFetches += this.fetches - this.straddles[Operation.Fetch];
    this.countHits(instructions, Operation.Fetch, this.fetches);
    this.countHits(data, Operation.Read, this.reads);
    this.countHits(data, Operation.Write, this.writes);
    this.fetches = this.reads = this.writes = 0;
  }

  private noteRepeats(entry: number, page: number, count: number, last: number): void {
    this.code.lines?.noteRepeats(entry, count, last << HitTime.IndexShift);
    this.code.pages?.noteRepeats(page, count, last << HitTime.IndexShift);
  }

  /** For a record that runs `overhang` bytes into the next line. Returns false if it needs a full access. */
  // prettier-ignore
  private takeSecondLine(
    lines: HotLines, operation: Operation, high: number, low: number, overhang: number, index: number,
  ): boolean {
    if (this.straddle === 'ignore') return true;
    const isWrite = operation === Operation.Write;
    const nextLine = ((low | (lines.lineSize - 1)) + 1) | 0;
    const entry = overhang <= lines.lineSize && nextLine !== 0 ? lines.find(high, nextLine, isWrite) : NOT_HOT;
    if (entry === NOT_HOT) return false;
    lines.noteHit(entry, (index << HitTime.IndexShift) | (isWrite ? HitTime.Write : 0) | HitTime.SecondLine);
    if (this.straddle === 'whole') {
      lines.entries[entry + HotField.Uncounted]++;
      return true;
    }
    const { results } = this;
    const { result, ticks, secondLineTicks } = operation === Operation.Fetch ? results.plainFetch : results.plainData;
    results.add(index, result, ticks + secondLineTicks, 0, 1);
    this.straddles[operation]++;
    return true;
  }

  private countHits({ cache, tlb }: FirstLevel, operation: Operation, records: number): void {
    if (cache === null || records === 0) return;
    const accesses = records + this.straddles[operation];
    this.straddles[operation] = 0;
    cache.counters[Counter.Accesses + operation] += accesses;
    this.clock.plainHits(this.core, cache.index, accesses);
    if (tlb === null) return;
    tlb.counters[Counter.Accesses + (operation === Operation.Fetch ? operation : Operation.Read)] += records;
    this.clock.plainHits(this.core, tlb.index, records);
  }
}
