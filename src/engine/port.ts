import { Operation, type RecordBatch } from '../trace/records';
import type { Cache } from './cache';
import type { Clock } from './clock';
import { Counter, RecordCounter } from './counters';
import type { CurrentAccess } from './current-access';
import type { Hierarchy } from './hierarchy';
import { type HotLines, NOT_HOT } from './hot-lines';
import type { Level } from './level';
import type { Rules } from './machine';
import type { BatchResults } from './observer';
import { combine, Outcome, outcomeOf, pieceOf, type Result, resultOf } from './result';

/** Where one core's reads, writes and fetches enter the hierarchy. */
export class Port {
  readonly counters = new Float64Array(RecordCounter.Count);
  private readonly core: number;
  private readonly instructionCache: Cache | null;
  private readonly dataCache: Cache | null;
  private readonly instructionEntrance: Level | null;
  private readonly dataEntrance: Level | null;
  private readonly current: CurrentAccess | null;
  private readonly hotInstructions: HotLines | null;
  private readonly hotData: HotLines | null;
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

  constructor(core: number, hierarchy: Hierarchy, rules: Rules, clock: Clock) {
    const [instructionCache, dataCache] = (['instructions', 'data'] as const).map(
      (side) => hierarchy.pathOf(core, side).at(0) ?? null,
    );
    this.core = core;
    this.instructionCache = instructionCache;
    this.dataCache = dataCache;
    this.instructionEntrance = instructionCache && hierarchy.entranceOf(instructionCache);
    this.dataEntrance = dataCache && hierarchy.entranceOf(dataCache);
    this.hotInstructions = instructionCache?.hot ?? null;
    this.hotData = dataCache?.hot ?? null;
    this.current = hierarchy.isTied ? hierarchy.current : null;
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
    let index = from;
    for (; index < to && cores[index] === core; index++) {
      const operation = operations[index];
      const high = highs[index];
      const low = lows[index];
      const size = sizes[index];
      const offset = low ^ codeLow;
      if (operation === Operation.Fetch && high === codeHigh && offset >= 0 && size <= codeBytes - offset) {
        fetches++;
        if (results !== null) this.observeHotHit(operation, codeEntry, NOT_HOT, index, results);
        continue;
      }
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
        if (second === NOT_HOT) break;
        this.secondLines[operation]++;
      }
      if (operation === Operation.Fetch) {
        fetches++;
        if (hot !== hotData) {
          codeHigh = high;
          codeLow = second === NOT_HOT ? (nextLine - hot.lineSize) | 0 : nextLine;
          codeEntry = second === NOT_HOT ? entry : second;
          codeBytes = hot.lineSize;
        }
      } else if (isWrite) writes++;
      if (results !== null) this.observeHotHit(operation, entry, second, index, results);
    }
    this.hotFetches += fetches;
    this.hotWrites += writes;
    this.hotReads += index - from - fetches - writes;
    return index;
  }

  serve(operation: Operation, high: number, low: number, recordSize: number): Result {
    const isFetch = operation === Operation.Fetch;
    const cache = isFetch ? this.instructionEntrance : this.dataEntrance;
    if (isFetch) this.otherFetches++;
    if (cache === null) {
      this.skipped++;
      return Outcome.Skipped;
    }
    const size = this.ignoresSizes ? 1 : recordSize;
    this.current?.set(this.core, high, low, size);
    let result = cache.request(isFetch || operation === Operation.Write ? operation : Operation.Read, high, low, size);
    if (operation === Operation.Modify && this.modifyWrites) {
      const written = cache.request(Operation.Write, high, low, size);
      result = combine(result, written, pieceOf(written));
    }
    if (outcomeOf(result) === Outcome.Hit) this.hits++;
    else this.misses++;
    return result;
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
