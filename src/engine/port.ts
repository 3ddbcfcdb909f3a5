import { Operation, type RecordBatch } from '../trace/records';
import type { Cache } from './cache/cache';
import type { Clock } from './clock';
import { Counter, RecordCounter } from './counters';
import { type CurrentAccess, NO_CACHE } from './current-access';
import type { Hierarchy } from './hierarchy/hierarchy';
import { type HotLines, NOT_HOT } from './cache/hot-lines';
import type { Level } from './level';
import type { Machine } from './machine';
import type { BatchResults } from './observer';
import { combine, Note, Outcome, outcomeOf, pieceOf, type Result, resultOf, serverOf } from './result';
import { takesNotes } from './notes';
import type { Translation } from './translation/translation';

/** Where one core's reads, writes and fetches enter the hierarchy. */
export class Port {
  readonly counters = new Float64Array(RecordCounter.Count);
  private readonly core: number;
  private readonly instructionCache: Cache | null;
  private readonly dataCache: Cache | null;
  private readonly instructionEntrance: Level | null;
  private readonly dataEntrance: Level | null;
  private readonly instructionTlb: Cache | null;
  private readonly dataTlb: Cache | null;
  private readonly current: CurrentAccess | null;
  private readonly hotInstructions: HotLines | null;
  private readonly hotData: HotLines | null;
  private readonly codeResult: Result;
  private readonly clock: Clock;
  private readonly splits: boolean;
  private readonly ignoresSizes: boolean;
  private readonly modifyWrites: boolean;

  // Tallies since the last `settle`.
  private hotFetches = 0;
  private hotReads = 0;
  private hotWrites = 0;
  /** Hot records that spanned two lines, by operation. */
  private readonly secondLines = new Int32Array(3);
  private otherFetches = 0;
  private hits = 0;
  private misses = 0;
  private skipped = 0;

  constructor(core: number, machine: Machine, hierarchy: Hierarchy, translation: Translation, clock: Clock) {
    const { rules } = machine;
    const [instructionCache, dataCache] = (['instructions', 'data'] as const).map(
      (side) => hierarchy.pathOf(core, side).at(0) ?? null,
    );
    this.core = core;
    this.instructionCache = instructionCache;
    this.dataCache = dataCache;
    this.instructionEntrance = instructionCache && hierarchy.entranceOf(instructionCache);
    this.dataEntrance = dataCache && hierarchy.entranceOf(dataCache);
    this.instructionTlb = translation.pathOf(core, 'instructions').at(0) ?? null;
    this.dataTlb = translation.pathOf(core, 'data').at(0) ?? null;
    // A record that needs translating is served singly.
    this.hotInstructions = this.instructionTlb ? null : (instructionCache?.hot ?? null);
    this.hotData = this.dataTlb ? null : (dataCache?.hot ?? null);
    this.current = hierarchy.isTied || takesNotes(machine) ? hierarchy.current : null;
    this.codeResult = resultOf(Outcome.Hit, instructionCache?.index ?? 0);
    this.clock = clock;
    this.splits = rules.straddle === 'split';
    this.ignoresSizes = rules.straddle === 'ignore';
    this.modifyWrites = rules.modify === 'read-write';
  }

  /**
   * Takes the short cut for as many records as it can, and returns the first that is another core's or needs `serve`.
   * Most records end here, so unobserved it makes no calls and keeps its counts in locals.
   */
  skipHotHits(batch: RecordBatch, from: number, to: number, results: BatchResults | null): number {
    const { operations, cores, highs, lows, sizes } = batch;
    const { core, hotInstructions, hotData } = this;
    let fetches = 0;
    let writes = 0;
    // The line of the last fetch, which the next one most likely repeats.
    let codeHigh = 0;
    let codeLow = 0;
    let codeBytes = 0;
    let codeEntry = NOT_HOT;
    const { codeResult } = this;
    const codeCycles = results === null ? 0 : this.clock.plainHitCost(serverOf(codeResult));
    let repeats = 0;
    let lastRepeat = 0;
    let index = from;
    for (; index < to && cores[index] === core; index++) {
      const operation = operations[index];
      const high = highs[index];
      const low = lows[index];
      const size = sizes[index];
      const offset = low ^ codeLow;
      if (operation === Operation.Fetch && high === codeHigh && offset >= 0 && size <= codeBytes - offset) {
        fetches++;
        if (results === null) continue;
        results.results[index] = codeResult;
        results.cycles[index] = codeCycles;
        repeats++;
        lastRepeat = index;
        continue;
      }
      if (repeats > 0 && operation === Operation.Fetch)
        repeats = this.observeRepeats(codeEntry, repeats, lastRepeat, results);
      const hot = operation === Operation.Fetch ? hotInstructions : hotData;
      if (hot === null || operation > Operation.Fetch) break;
      const isWrite = operation === Operation.Write;
      const entry = hot.hit(high, low, isWrite);
      if (entry === NOT_HOT) break;

      const nextLine = ((low | (hot.lineSize - 1)) + 1) | 0;
      const overhang = size - ((nextLine - low) | 0);
      let second = NOT_HOT;
      if (overhang > 0) {
        if (this.splits && overhang <= hot.lineSize && nextLine !== 0) second = hot.hit(high, nextLine, isWrite);
        if (second === NOT_HOT) {
          hot.takeBackHit();
          break;
        }
        this.secondLines[operation]++;
      }
      if (operation === Operation.Fetch) {
        fetches++;
        if (hot !== hotData && !hot.replaysEveryHit) {
          codeHigh = high;
          codeLow = second === NOT_HOT ? (nextLine - hot.lineSize) | 0 : nextLine;
          codeEntry = second === NOT_HOT ? entry : second;
          codeBytes = hot.lineSize;
        }
      } else if (isWrite) writes++;
      if (results !== null) this.observeHotHit(operation, entry, second, index, results);
    }
    if (repeats > 0) this.observeRepeats(codeEntry, repeats, lastRepeat, results);
    this.hotFetches += fetches;
    this.hotWrites += writes;
    this.hotReads += index - from - fetches - writes;
    return index;
  }

  serve(operation: Operation, high: number, low: number, recordSize: number): Result {
    const isFetch = operation === Operation.Fetch;
    const cache = isFetch ? this.instructionEntrance : this.dataEntrance;
    const size = this.ignoresSizes ? 1 : recordSize;
    if (isFetch) this.otherFetches++;
    const shortCut = this.current === null ? NO_CACHE : this.begin(this.current, operation, high, low, size);
    if (cache === null) {
      this.skipped++;
      return Outcome.Skipped;
    }
    const kind = isFetch || operation === Operation.Write ? operation : Operation.Read;
    let result = shortCut === NO_CACHE ? cache.request(kind, high, low, size) : resultOf(Outcome.Hit, shortCut);
    if (operation === Operation.Modify && this.modifyWrites) {
      const written = cache.request(Operation.Write, high, low, size);
      result = combine(result, written, pieceOf(written));
    }
    if (outcomeOf(result) === Outcome.Hit) this.hits++;
    else this.misses++;
    return result;
  }

  /** Makes a record the current one, and translates it. Returns its first cache if that has served it from a hot line. */
  private begin(current: CurrentAccess, operation: Operation, high: number, low: number, size: number): number {
    const isFetch = operation === Operation.Fetch;
    const tlb = isFetch ? this.instructionTlb : this.dataTlb;
    const cache = isFetch ? this.instructionCache : this.dataCache;
    const kind = isFetch ? Operation.Fetch : Operation.Read;
    current.beginRecord(this.core, operation === Operation.QuietRead);
    if (
      tlb !== null &&
      !tlb.hitsHot(kind, high, low, size) &&
      outcomeOf(tlb.request(kind, high, low, size)) !== Outcome.Hit
    )
      current.notes |= Note.TlbMiss;
    current.set(this.core, high, low, size);
    if (cache === null) return NO_CACHE;
    current.firstCache = cache.index;
    const isHot = tlb !== null && cache.hitsHot(operation === Operation.Write ? operation : kind, high, low, size);
    return isHot ? cache.index : NO_CACHE;
  }

  /** Moves the tallies into the counters of the core, its caches and the clock. */
  settle(): void {
    const { counters: records, hotFetches, hotReads, hotWrites } = this;
    this.countHotHits(this.instructionCache, Operation.Fetch, hotFetches);
    this.countHotHits(this.dataCache, Operation.Read, hotReads);
    this.countHotHits(this.dataCache, Operation.Write, hotWrites);
    this.clock.instructions(this.core, hotFetches + this.otherFetches);
    records[RecordCounter.Instructions] += hotFetches + this.otherFetches;
    records[RecordCounter.Hits] += hotFetches + hotReads + hotWrites + this.hits;
    records[RecordCounter.Misses] += this.misses;
    records[RecordCounter.Skipped] += this.skipped;
    this.hotFetches = this.hotReads = this.hotWrites = 0;
    this.otherFetches = this.hits = this.misses = this.skipped = 0;
  }

  private countHotHits(cache: Cache | null, kind: Operation, records: number): void {
    if (cache === null) return;
    const accesses = records + this.secondLines[kind];
    this.secondLines[kind] = 0;
    cache.counters[Counter.Accesses + kind] += accesses;
    this.clock.plainHits(this.core, cache.index, accesses);
  }

  /** Tells of a run of fetches from one line at once, as of the last. Returns how many are then untold. */
  private observeRepeats(entry: number, count: number, last: number, results: BatchResults | null): 0 {
    const cache = this.instructionCache;
    if (cache?.hot == null || results === null) return 0;
    results.current = last;
    cache.observer?.onHit?.(cache.hot.setOf(entry), cache.contents.slots[cache.hot.slotOf(entry)], count);
    return 0;
  }

  private observeHotHit(
    operation: Operation,
    entry: number,
    second: number,
    index: number,
    results: BatchResults,
  ): void {
    const cache = operation === Operation.Fetch ? this.instructionCache : this.dataCache;
    if (cache?.hot == null) return;
    results.current = index;
    results.results[index] = resultOf(Outcome.Hit, cache.index);
    results.cycles[index] = this.clock.plainHitCost(cache.index) * (second === NOT_HOT ? 1 : 2);
    cache.observer?.onHit?.(cache.hot.setOf(entry), cache.contents.slots[cache.hot.slotOf(entry)]);
    if (second !== NOT_HOT)
      cache.observer?.onHit?.(cache.hot.setOf(second), cache.contents.slots[cache.hot.slotOf(second)]);
  }
}
