import { highAfter } from '../base/address';
import { Operation } from '../trace/records';
import type { Clock } from './clock';
import { Contents, NO_SLOT } from './contents';
import { Counter } from './counters';
import { type HitReplayer, HotLines } from './hot-lines';
import type { Level, RequestKind } from './level';
import type { LineTable } from './line-table';
import type { CacheSpec, Rules } from './machine';
import { MissClassifier } from './miss-classifier';
import type { CacheObserver } from './observer';
import { policyNamed } from './replacement';
import type { ReplacementPolicy } from './replacement/policy';
import { combine, Outcome, type Result, resultOf, serverOf } from './result';
import { SetIndex } from './set-index';
import type { Shadow } from './shadow';

export interface CacheWiring {
  spec: CacheSpec;
  /** The position of `spec` in the machine. */
  index: number;
  rules: Rules;
  clock: Clock;
  lines: LineTable;
  /** Whether records come straight to this cache. */
  isFirst: boolean;
  instructionsBelow: Level;
  dataBelow: Level;
}

/** One cache. It follows the steps of "An access" in docs/model.md. A `line` is a row of `lines`. */
export class Cache implements Level, HitReplayer {
  readonly spec: CacheSpec;
  readonly index: number;
  readonly counters = new Float64Array(Counter.Count);
  readonly lines: LineTable;
  /** Null where the short cut is of no use or not exact. */
  readonly hot: HotLines | null;
  observer: CacheObserver | null = null;

  protected readonly lineSize: number;
  protected readonly ways: number;
  protected readonly setIndex: SetIndex;
  protected readonly contents: Contents;
  protected readonly classifier: MissClassifier;
  protected readonly shadow: Shadow | null;
  protected readonly policy: ReplacementPolicy;
  protected readonly writesThrough: boolean;
  protected readonly writeAllocates: boolean;
  protected readonly fetchesBeforeFullWrite: boolean;
  private readonly clock: Clock;
  private readonly instructionsBelow: Level;
  private readonly dataBelow: Level;
  protected readonly evictsBeforeFetch: boolean;
  private readonly writesBackSilently: boolean;

  constructor({ spec, index, rules, clock, lines, isFirst, instructionsBelow, dataBelow }: CacheWiring) {
    const policy = policyNamed(spec.replacement);
    const firstField = lines.claimFields();
    this.spec = spec;
    this.index = index;
    this.clock = clock;
    this.lines = lines;
    this.instructionsBelow = instructionsBelow;
    this.dataBelow = dataBelow;
    // `| 0` makes V8 keep these as integers, however they were computed.
    this.lineSize = spec.line | 0;
    this.ways = spec.ways | 0;
    this.setIndex = new SetIndex(spec);
    this.contents = new Contents(spec, lines, firstField);
    this.classifier = new MissClassifier(spec, rules, lines, firstField);
    this.shadow = this.classifier.shadow;
    this.policy = policy.create({ sets: spec.sets | 0, ways: this.ways, seed: spec.seed });
    this.writesThrough = spec.write === 'through';
    this.writeAllocates = spec.writeAllocate;
    this.fetchesBeforeFullWrite = rules.fullLineWrite === 'fetch';
    this.evictsBeforeFetch = rules.evict === 'before-fetch';
    this.writesBackSilently = rules.writebacks === 'silent';
    const hotCapacity = isFirst ? hotCapacityOf(spec, rules) : 0;
    this.hot = hotCapacity > 0 ? new HotLines(spec, hotCapacity, this) : null;
  }

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    const room = this.lineSize - (low & (this.lineSize - 1));
    return size <= room ? this.access(kind, high, low, size) : this.accessEachLine(kind, high, low, size, room);
  }

  replayHit(set: number, slot: number): void {
    this.shadow?.lookUp(this.contents.slots[slot], true);
    this.policy.onHit?.(set, slot - set * this.ways);
  }

  /** Writes back the dirty lines in a range. They stay in the cache. */
  flush(high: number, low: number, size: number): void {
    for (const slot of this.slotsIn(high, low, size)) this.clean(slot);
  }

  /** The order decides what misses below. This one gives Dinero IV's counts. */
  flushAll(): void {
    if (!this.contents.dirty.includes(1)) return;
    this.hot?.replay();
    for (const slot of this.contents.validSlots((set) => this.policy.oldestFirst?.(set))) this.clean(slot);
  }

  /** Discards the lines in a range, dirty or not. */
  invalidate(high: number, low: number, size: number): void {
    for (const slot of this.slotsIn(high, low, size)) this.discard(slot);
  }

  invalidateAll(): void {
    for (const slot of this.contents.validSlots()) this.discard(slot);
    this.classifier.forgetAll();
  }

  private accessEachLine(kind: RequestKind, high: number, low: number, size: number, firstPiece: number): Result {
    let result = this.access(kind, high, low, firstPiece);
    for (let done = firstPiece, piece = 1; done < size; done += this.lineSize, piece++) {
      const pieceSize = Math.min(size - done, this.lineSize);
      result = combine(result, this.access(kind, highAfter(high, low, done), (low + done) | 0, pieceSize), piece);
    }
    return result;
  }

  private access(kind: RequestKind, high: number, low: number, size: number): Result {
    const isWrite = kind === Operation.Write;
    this.hot?.replay();
    const allocates = !isWrite || this.writeAllocates;
    const start = low & ~(this.lineSize - 1);
    const line = this.lines.findOrAdd(high, start);
    const set = this.setIndex.of(high, low);
    const wasInShadow = this.shadow !== null && this.shadow.lookUp(line, allocates);
    const slot = this.contents.slotOf(line);
    if (slot === NO_SLOT)
      return this.miss(kind, high, low, size, line, set, this.classifier.classify(line, wasInShadow));

    this.countHit(kind, set);
    this.policy.onHit?.(set, slot - set * this.ways);
    if (isWrite) this.write(slot, high, low, size);
    // A write that does not allocate can hit here and miss in the shadow, which a repeat would then change.
    if (allocates || wasInShadow) this.remember(high, start, set, slot);
    else this.hot?.interrupt();
    return resultOf(Outcome.Hit, this.index);
  }

  private miss(
    kind: RequestKind,
    high: number,
    low: number,
    size: number,
    line: number,
    set: number,
    cause: Outcome,
  ): Result {
    const isWrite = kind === Operation.Write;
    const start = low & ~(this.lineSize - 1);
    this.countMiss(kind, set, line, cause);
    if (isWrite && !this.writeAllocates) {
      this.hot?.interrupt();
      return resultOf(cause, this.writeDown(high, low, size));
    }

    let server = this.index;
    if (this.evictsBeforeFetch) this.makeRoom(set);
    if (!isWrite || size < this.lineSize || this.fetchesBeforeFullWrite) {
      this.counters[Counter.BytesIn] += this.lineSize;
      server = this.readDown(kind, high, start, this.lineSize);
    }
    const dirtyVictim = this.install(line, set);
    const slot = this.contents.slotOf(line);
    if (isWrite) this.write(slot, high, low, size);
    if (dirtyVictim !== 0) this.writeBack(dirtyVictim);
    this.remember(high, start, set, slot);
    return resultOf(cause, server);
  }

  protected countHit(kind: RequestKind, set: number): void {
    this.clock.cacheAccess(this.index);
    this.counters[Counter.Accesses + kind]++;
    this.observer?.onHit?.(set);
  }

  protected countMiss(kind: RequestKind, set: number, line: number, cause: Outcome): void {
    const { counters } = this;
    this.clock.cacheAccess(this.index);
    counters[Counter.Accesses + kind]++;
    counters[Counter.Misses + kind]++;
    counters[Counter.Classes + cause]++;
    this.observer?.onMiss?.(set, line, cause);
  }

  private write(slot: number, high: number, low: number, size: number): void {
    if (this.writesThrough) this.writeDown(high, low, size);
    else this.contents.dirty[slot] = 1;
  }

  /** Evicts a line from a full set, and writes it back, before its replacement is requested. */
  protected makeRoom(set: number): void {
    if (!this.contents.isFull(set)) return;
    const slot = set * this.ways + this.policy.chooseVictim(set);
    const dirtyVictim = this.evict(set, slot);
    this.contents.empty(set, slot);
    if (dirtyVictim !== 0) this.writeBack(dirtyVictim);
  }

  /** Returns the line that it replaced if that is still to be written back, or zero. */
  protected install(line: number, set: number): number {
    const { contents } = this;
    const isFull = contents.isFull(set);
    const slot = isFull ? set * this.ways + this.policy.chooseVictim(set) : contents.claimInvalid(set);
    const dirtyVictim = isFull ? this.evict(set, slot) : 0;
    contents.put(slot, line);
    this.policy.onFill?.(set, slot - set * this.ways);
    return dirtyVictim;
  }

  private evict(set: number, slot: number): number {
    const victim = this.contents.slots[slot];
    this.hot?.remove(slot);
    this.counters[Counter.Evictions]++;
    this.observer?.onEviction?.(set, victim);
    return this.contents.dirty[slot] === 0 ? 0 : victim;
  }

  protected writeBack(line: number): void {
    this.counters[Counter.Writebacks]++;
    if (!this.writesBackSilently) this.writeDown(this.lines.highOf(line), this.lines.lowOf(line), this.lineSize);
  }

  /** Returns who served the read. */
  protected readDown(cause: RequestKind, high: number, low: number, size: number): number {
    const isFetch = cause === Operation.Fetch;
    const below = isFetch ? this.instructionsBelow : this.dataBelow;
    return serverOf(below.request(isFetch ? Operation.Fetch : Operation.Read, high, low, size));
  }

  /** Returns who served the write. */
  protected writeDown(high: number, low: number, size: number): number {
    this.counters[Counter.BytesOut] += size;
    return serverOf(this.dataBelow.request(Operation.Write, high, low, size));
  }

  /** Offers the line just accessed to the short cut for repeats. */
  protected remember(high: number, start: number, set: number, slot: number): void {
    this.hot?.add(high, start, set, slot, this.contents.dirty[slot] !== 0);
  }

  private clean(slot: number): void {
    if (this.contents.dirty[slot] === 0) return;
    this.contents.dirty[slot] = 0;
    this.hot?.remove(slot);
    this.writeBack(this.contents.slots[slot]);
  }

  private discard(slot: number): void {
    const set = Math.floor(slot / this.ways);
    const line = this.contents.slots[slot];
    this.hot?.replay();
    this.hot?.remove(slot);
    this.shadow?.drop(line);
    this.contents.empty(set, slot);
    this.policy.onInvalidate?.(set, slot - set * this.ways);
  }

  private *slotsIn(high: number, low: number, size: number): Generator<number> {
    const start = low & ~(this.lineSize - 1);
    for (let offset = 0; offset < low - start + size; offset += this.lineSize) {
      const slot = this.contents.slotOf(this.lines.find(highAfter(high, start, offset), (start + offset) | 0));
      if (slot !== NO_SLOT) yield slot;
    }
  }
}

function hotCapacityOf(spec: CacheSpec, rules: Rules): number {
  const { skippableHits } = policyNamed(spec.replacement);
  if (skippableHits === 'none') return 0;
  // Only an LRU shadow that takes in every line depends on nothing but the order of last uses.
  const shadowSkips = spec.sets === 1 || (rules.shadow === 'lru' && spec.writeAllocate);
  if (skippableHits === 'repeats' || !shadowSkips) return 1;
  return Math.min(1024, 2 ** Math.ceil(Math.log2(2 * spec.sets * spec.ways)));
}
