import { highAfter } from '../../base/address';
import { Operation } from '../../trace/records';
import type { Clock } from '../clock';
import { Contents, NO_SLOT } from './tag-store';
import { Counter } from '../counters';
import { type HitReplayer, HotLines, NOT_HOT } from './hot-lines';
import type { Level, RequestKind } from '../level';
import { LineField, type LineTable } from './line-table';
import type { CacheSpec, Rules } from '../machine';
import { MissClassifier } from '../classify/miss-classifier';
import type { CacheObserver } from '../observer';
import { policyNamed } from '../replacement';
import type { Future } from '../replacement/next-use-table';
import type { PolicyDefinition, ReplacementPolicy } from '../replacement/policy';
import { ARRIVES_DIRTY, combine, Outcome, type Result, resultOf, serverOf } from '../result';
import { SetIndex } from './set-index';
import type { Shadow } from '../classify/shadow';
import { hotCapacityOf } from '../short-cut';
import type { Loss, Tracer } from '../tracer';

export interface CacheWiring {
  spec: CacheSpec;
  /** The position of `spec` in the machine. */
  index: number;
  /** The first of the cores that this instance serves. */
  firstCore: number;
  rules: Rules;
  clock: Clock;
  lines: LineTable;
  /** Whether records come straight to this cache. */
  isFirst: boolean;
  instructionsBelow: Level;
  dataBelow: Level;
  /** For a policy that looks ahead. */
  future?: Future;
}

/** One cache. It follows the steps of "An access" in docs/model.md. A `line` is a row of `lines`. */
export class Cache implements Level, HitReplayer {
  readonly spec: CacheSpec;
  readonly index: number;
  readonly firstCore: number;
  readonly instance: number;
  readonly counters = new Float64Array(Counter.Count);
  readonly lines: LineTable;
  /** Null where the short cut is of no use or not exact. */
  readonly hot: HotLines | null;
  readonly contents: Contents;
  readonly setIndex: SetIndex;
  readonly policy: ReplacementPolicy;
  readonly policyDefinition: PolicyDefinition;
  observer: CacheObserver | null = null;
  /** For the log, which may listen beside an observer. */
  onEviction: ((line: number) => void) | null = null;
  tracer: Tracer | null = null;

  protected readonly lineSize: number;
  protected readonly ways: number;
  protected readonly classifier: MissClassifier;
  protected readonly shadow: Shadow | null;
  protected readonly writesThrough: boolean;
  protected readonly writeAllocates: boolean;
  protected readonly fetchesBeforeFullWrite: boolean;
  protected readonly clock: Clock;
  private readonly instructionsBelow: Level;
  private readonly dataBelow: Level;
  protected readonly evictsBeforeFetch: boolean;
  protected readonly writesBackSilently: boolean;

  constructor(wiring: CacheWiring) {
    const { spec, index, firstCore, rules, clock, lines, isFirst, instructionsBelow, dataBelow } = wiring;
    const policy = policyNamed(spec.replacement);
    const firstField = lines.claimFields(LineField.PerCache);
    this.spec = spec;
    this.index = index;
    this.firstCore = firstCore;
    this.instance = (firstCore / spec.sharedBy) | 0;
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
    this.policyDefinition = policy;
    this.policy = createPolicy(wiring, this.contents);
    this.writesThrough = spec.write === 'through';
    this.writeAllocates = spec.writeAllocate;
    this.fetchesBeforeFullWrite = rules.fullLineWrite === 'fetch';
    this.evictsBeforeFetch = rules.evict === 'before-fetch';
    this.writesBackSilently = rules.writebacks === 'silent';
    const hotCapacity = isFirst ? hotCapacityOf(spec, rules) : 0;
    this.hot = hotCapacity > 0 ? new HotLines(spec, hotCapacity, policy, this) : null;
  }

  request(kind: RequestKind, high: number, low: number, size: number): Result {
    const room = this.lineSize - (low & (this.lineSize - 1));
    return size <= room ? this.access(kind, high, low, size) : this.accessEachLine(kind, high, low, size, room);
  }

  /** Takes the short cut for one access, if it can. */
  hitsHot(kind: RequestKind, high: number, low: number, size: number): boolean {
    const { hot } = this;
    if (hot === null || (low & (this.lineSize - 1)) + size > this.lineSize) return false;
    const entry = hot.hit(high, low, kind === Operation.Write);
    if (entry !== NOT_HOT) this.countHit(kind, hot.setOf(entry), this.contents.slots[hot.slotOf(entry)]);
    return entry !== NOT_HOT;
  }

  resetCounters(): void {
    this.counters.fill(0);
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
    const { contents, ways } = this;
    this.hot?.replay();
    for (let slot = contents.dirty.lastIndexOf(1); slot >= 0; slot = contents.dirty.lastIndexOf(1, slot)) {
      const set = Math.floor(slot / ways);
      const order = this.policy.oldestFirst?.(set);
      for (let way = 0; way < ways; way++) this.clean(set * ways + (order ? order[way] : way));
    }
  }

  /** Discards the lines in a range, dirty or not. */
  invalidate(high: number, low: number, size: number, loss: Loss = 'invalidated'): void {
    for (const slot of this.slotsIn(high, low, size)) this.discard(slot, loss);
  }

  invalidateAll(): void {
    for (const slot of this.contents.validSlots()) this.discard(slot, 'invalidated');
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

  protected access(kind: RequestKind, high: number, low: number, size: number): Result {
    const isWrite = kind === Operation.Write;
    this.hot?.replay();
    const allocates = !isWrite || this.writeAllocates;
    const start = low & ~(this.lineSize - 1);
    const line = this.lines.findOrAdd(high, start);
    const set = this.setIndex.of(high, low);
    const wasInShadow = this.shadow !== null && this.shadow.lookUp(line, allocates);
    const slot = this.contents.slotOf(line);
    if (slot === NO_SLOT) return this.miss(kind, high, low, size, line, set, this.classify(line, wasInShadow));

    this.countHit(kind, set, line);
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
      return resultOf(cause, this.passWrite(high, low, size));
    }

    if (this.evictsBeforeFetch) this.makeRoom(set);
    let fetched = resultOf(Outcome.Hit, this.index);
    if (!isWrite || size < this.lineSize || !this.mayOverwrite(high, low, size)) {
      this.counters[Counter.BytesIn] += this.lineSize;
      fetched = this.readDown(kind, high, start, this.lineSize);
    }
    const victim = this.install(line, set);
    const slot = this.contents.slotOf(line);
    if ((fetched & ARRIVES_DIRTY) !== 0) this.contents.dirty[slot] = 1;
    if (isWrite) this.write(slot, high, low, size);
    this.remember(high, start, set, slot);
    if (victim !== 0) this.sendVictim(victim);
    return resultOf(cause, serverOf(fetched));
  }

  protected classify(line: number, wasInShadow: boolean): Outcome {
    return this.classifier.classify(line, wasInShadow);
  }

  /** Whether a write of whole lines or sub-blocks may install them without reading them. */
  protected mayOverwrite(_high: number, _low: number, _size: number): boolean {
    return !this.fetchesBeforeFullWrite;
  }

  protected countHit(kind: RequestKind, set: number, line: number): void {
    this.clock.lookUp(this, line, false);
    this.counters[Counter.Accesses + kind]++;
    this.observer?.onHit?.(set, line);
    this.tracer?.lookUp(this, kind, line, Outcome.Hit);
  }

  protected countMiss(kind: RequestKind, set: number, line: number, cause: Outcome): void {
    const { counters } = this;
    this.clock.lookUp(this, line, true);
    counters[Counter.Accesses + kind]++;
    counters[Counter.Misses + kind]++;
    counters[Counter.Classes + cause]++;
    this.observer?.onMiss?.(set, line, cause);
    this.tracer?.lookUp(this, kind, line, cause);
  }

  protected write(slot: number, high: number, low: number, size: number): void {
    this.tracer?.store(this, high, low, size);
    if (this.writesThrough) this.passWrite(high, low, size);
    else this.contents.dirty[slot] = 1;
  }

  /** Evicts a line from a full set, and writes it back, before its replacement is requested. */
  protected makeRoom(set: number): void {
    if (!this.contents.isFull(set)) return;
    const slot = set * this.ways + this.policy.chooseVictim(set);
    const victim = this.evict(set, slot);
    this.contents.empty(set, slot);
    if (victim !== 0) this.sendVictim(victim);
  }

  /** Returns the line that it replaced if that must still be sent down, or zero. */
  protected install(line: number, set: number): number {
    const { contents } = this;
    const isFull = contents.isFull(set);
    const slot = isFull ? set * this.ways + this.policy.chooseVictim(set) : contents.claimInvalid(set);
    const victim = isFull ? this.evict(set, slot) : 0;
    contents.put(slot, line);
    this.policy.onFill?.(set, slot - set * this.ways, line);
    this.tracer?.fill(this, line, slot);
    return victim;
  }

  private evict(set: number, slot: number): number {
    this.countEviction(set, slot);
    return this.release(slot);
  }

  protected countEviction(set: number, slot: number): void {
    const victim = this.contents.slots[slot];
    this.hot?.remove(slot);
    this.counters[Counter.Evictions]++;
    this.observer?.onEviction?.(set, victim);
    this.onEviction?.(victim);
  }

  /** A slot's line is about to be replaced. Returns it if it must be sent down, or zero. */
  protected release(slot: number): number {
    this.tracer?.evict(this, slot);
    return this.contents.dirty[slot] === 0 ? 0 : this.contents.slots[slot];
  }

  protected sendVictim(victim: number): void {
    this.writeBack(victim);
  }

  protected writeBack(line: number): void {
    this.counters[Counter.Writebacks]++;
    if (!this.writesBackSilently) this.sendDirty(this.lines.highOf(line), this.lines.lowOf(line), this.lineSize);
  }

  protected sendDirty(high: number, low: number, size: number): void {
    this.tracer?.send(this, high, low, size, 'write-back');
    this.sendLine(high, low, size);
    this.tracer?.arrived();
  }

  protected sendLine(high: number, low: number, size: number): void {
    this.writeDown(high, low, size);
  }

  protected readDown(cause: RequestKind, high: number, low: number, size: number): Result {
    const isFetch = cause === Operation.Fetch;
    const below = isFetch ? this.instructionsBelow : this.dataBelow;
    return this.ask(below, isFetch ? Operation.Fetch : Operation.Read, high, low, size);
  }

  private ask(below: Level, kind: RequestKind, high: number, low: number, size: number): Result {
    this.clock.beginRequest(this, kind, high, low, size);
    const result = below.request(kind, high, low, size);
    this.clock.endRequest();
    return result;
  }

  /** Sends on a write that this cache has been asked for. Returns who served it. */
  protected passWrite(high: number, low: number, size: number): number {
    return this.writeDown(high, low, size);
  }

  protected writeDown(high: number, low: number, size: number): number {
    this.counters[Counter.BytesOut] += size;
    return serverOf(this.ask(this.dataBelow, Operation.Write, high, low, size));
  }

  /** Offers the line just accessed to the short cut for repeats. */
  protected remember(high: number, start: number, set: number, slot: number): void {
    this.hot?.add(high, start, set, slot, this.isSilentlyWritable(slot));
  }

  protected clean(slot: number): void {
    if (this.contents.dirty[slot] === 0) return;
    this.contents.dirty[slot] = 0;
    this.hot?.remove(slot);
    this.writeBack(this.contents.slots[slot]);
  }

  protected isSilentlyWritable(slot: number): boolean {
    return this.contents.dirty[slot] !== 0;
  }

  protected discard(slot: number, loss: Loss): void {
    this.hot?.replay();
    this.hot?.remove(slot);
    this.tracer?.lose(this, slot, loss);
    this.observer?.onLoss?.(this.contents.slots[slot], loss);
    this.shadow?.drop(this.contents.slots[slot]);
    this.vacate(slot);
  }

  protected vacate(slot: number): void {
    const set = Math.floor(slot / this.ways);
    this.contents.empty(set, slot);
    this.policy.onInvalidate?.(set, slot - set * this.ways);
  }

  slotAt(high: number, low: number): number {
    return this.contents.slotOf(this.lines.find(high, low & ~(this.lineSize - 1)));
  }

  protected slotsIn(high: number, low: number, size: number): number[] {
    const start = low & ~(this.lineSize - 1);
    const slots = [];
    for (let offset = 0; offset < low - start + size; offset += this.lineSize) {
      const slot = this.slotAt(highAfter(high, start, offset), (start + offset) | 0);
      if (slot !== NO_SLOT) slots.push(slot);
    }
    return slots;
  }
}

export function createPolicy({ spec, lines, future }: CacheWiring, { locks }: Contents): ReplacementPolicy {
  const { replacement, sets, ways, seed } = spec;
  const lookahead = future && { future, lines };
  return policyNamed(replacement).create({ sets: sets | 0, ways: ways | 0, seed, locks, lookahead });
}
