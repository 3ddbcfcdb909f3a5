import { forEachLine } from '../base/address';
import { Operation } from '../trace/records';
import type { CacheWiring } from './cache/cache';
import { NO_SLOT } from './cache/tag-store';
import { Counter } from './counters';
import type { CurrentAccess } from './current-access';
import { ExtendedStore } from './extended-store';
import { estimatesHitChances, HitChances } from './hit-chances';
import type { RequestKind } from './level';
import { type CacheSpec, hasSubblocks } from './machine';
import { PrefetchUnit } from './prefetch/prefetch-unit';
import type { PrefetchQueue } from './prefetch/queue';
import { policyNamed } from './replacement';
import { ARRIVES_DIRTY, Note, Outcome, type Result, resultOf, serverOf } from './result';
import type { Parts } from './cache/subblocks';
import type { Loss } from './tracer';

export interface Surroundings {
  current: CurrentAccess;
  /** Where prefetches must wait for the access that caused them to end. */
  prefetches: PrefetchQueue | null;
}

export function needsEquipment(spec: CacheSpec): boolean {
  const hasMechanism = hasSubblocks(spec) || spec.victim > 0 || spec.prefetch !== null || spec.readOnly;
  return hasMechanism || estimatesHitChances(spec) || policyNamed(spec.replacement).seesAccesses === true;
}

/** The steps of an access, with every mechanism that the plain cache leaves out for speed. */
export class EquippedCache extends ExtendedStore {
  readonly prefetch: PrefetchUnit | null;
  readonly hitChances: HitChances | null;
  protected readonly current: CurrentAccess;
  private readonly subblockSize: number;
  private readonly isReadOnly: boolean;

  constructor(wiring: CacheWiring, surroundings: Surroundings) {
    super(wiring);
    const { spec } = wiring;
    this.current = surroundings.current;
    this.subblockSize = spec.subblock | 0;
    this.isReadOnly = spec.readOnly;
    this.hitChances = estimatesHitChances(spec) ? new HitChances(spec, wiring.lines) : null;
    this.prefetch = spec.prefetch && new PrefetchUnit(this, spec.prefetch, wiring, surroundings);
  }

  override resetCounters(): void {
    super.resetCounters();
    this.prefetch?.stopCountingResidents();
  }

  override replayHit(set: number, slot: number): void {
    if (this.hot?.replaysEveryHit) this.policy.onAccess?.(this.contents.slots[slot]);
    super.replayHit(set, slot);
  }

  protected override access(kind: RequestKind, high: number, low: number, size: number): Result {
    const { contents, prefetch } = this;
    const isWrite = kind === Operation.Write;
    this.hot?.replay();
    const start = low & ~(this.lineSize - 1);
    const line = this.lines.findOrAdd(high, start);
    const set = this.setIndex.of(high, low);
    const parts = this.partsOf(low, size);
    const found = contents.slotOf(line);
    const isHeld = this.hasParts(found, parts);
    const isRefused = isWrite && this.isReadOnly;
    const isBuffered = prefetch !== null && !isHeld && !isRefused && prefetch.takeBuffered(high, start);
    const isHit = isBuffered || (isHeld && !this.isSetAside(found));
    const allocates = !isWrite || this.writeAllocates || isBuffered;
    const gained = isBuffered ? this.partsOf(start, this.lineSize) : parts;

    const wasInShadow = this.lookInShadow(line, gained, allocates);
    const outcome = isHit ? Outcome.Hit : this.classifyParts(line, parts, wasInShadow);
    this.policy.onAccess?.(line);
    if (this.hitChances !== null) this.estimate(this.hitChances, set, line, allocates);
    if (isHit) this.countHit(kind, set, line);
    else this.countMiss(kind, set, line, outcome);
    prefetch?.noteDemand({
      kind,
      high,
      low,
      line,
      set,
      slot: found,
      parts,
      allocates: !isWrite || this.writeAllocates,
      isHit,
      isBuffered,
    });

    let server = this.index;
    if (isRefused || !(isHit || allocates)) {
      const below = this.writeAround(found, high, low, size);
      if (!isHit) server = below;
    } else {
      if (isHeld && !isHit) this.countVictimHit();
      this.prepare(line, set);
      const fetches = !isHeld && !isBuffered && !(isWrite && this.overwrites(high, low, size));
      const fetched = fetches ? this.fetch(kind, high, low, size) : resultOf(Outcome.Hit, server);
      const victim = this.admit(line, set, gained, fetched);
      const slot = contents.slotOf(line);
      if (isWrite) this.write(slot, high, low, size);
      if (allocates) this.remember(high, start, set, slot);
      else this.hot?.interrupt();
      if (victim !== 0) this.sendVictim(victim);
      server = serverOf(fetched);
    }
    prefetch?.afterDemand();
    return resultOf(outcome, server);
  }

  /** Brings in the sub-block at an address, as a miss would. */
  prefetchIntoWays(kind: RequestKind, high: number, low: number): void {
    const line = this.lines.findOrAdd(high, low & ~(this.lineSize - 1));
    const set = this.setIndex.of(high, low);
    const parts = this.partsOf(low, 1);
    const found = this.contents.slotOf(line);
    const isHeldAbove = this.mustLeaveAbove(high, low);
    const isHeld = this.hasParts(found, parts) || this.isSetAside(found);
    this.tracer?.prefetch(this, high, low, isHeldAbove ? 'held-above' : isHeld ? 'held' : 'fill');
    if (isHeldAbove || this.isSetAside(found)) return;
    this.lookInShadow(line, parts, true);
    this.prepare(line, set);
    if (isHeld) return;
    const victim = this.admit(line, set, parts, this.readSubblocks(kind, high, low, 1));
    this.prefetch?.noteFill(this.contents.slotOf(line), parts);
    this.observer?.onPrefetch?.(line);
    if (victim !== 0) this.sendVictim(victim);
  }

  /** Reads a line for a stream buffer. Returns false if it may not. */
  prefetchIntoBuffer(kind: RequestKind, high: number, low: number): boolean {
    const isHeldAbove = this.mustLeaveAbove(high, low);
    this.tracer?.prefetch(this, high, low, isHeldAbove ? 'held-above' : 'buffer');
    if (isHeldAbove) return false;
    const fetched = this.readSubblocks(kind, high, low, this.lineSize);
    this.tracer?.buffer(this, high, low, 'filled');
    // A buffer has no dirty bit.
    if ((fetched & ARRIVES_DIRTY) !== 0) this.writeBack(this.lines.findOrAdd(high, low));
    this.noteArrival(high, low);
    return true;
  }

  /** Whether a cache above holds a line that this one therefore may not. */
  protected mustLeaveAbove(_high: number, _low: number): boolean {
    return false;
  }

  protected countVictimHit(): void {
    this.counters[Counter.VictimHits]++;
    this.note(Note.VictimHit);
  }

  private estimate(hitChances: HitChances, set: number, line: number, allocates: boolean): void {
    const { hot, ways } = this;
    const isFull = this.contents.isFull(set);
    const chance = hitChances.access(set, line, allocates, isFull);
    this.countChance(chance);
    // A hot line must be certain to hit, and the set's other lines no longer are.
    if (hot?.isForRepeats !== false || chance === 1 || !isFull) return;
    for (let slot = set * ways; slot < (set + 1) * ways; slot++) hot.remove(slot);
  }

  protected countChance(chance: number): void {
    this.counters[Counter.ExpectedMisses] += 1 - chance;
    if (this.current.firstCache === this.index) this.current.hitChance[0] *= chance;
  }

  note(note: Note): void {
    if (this.current.firstCache === this.index) this.current.notes |= note;
  }

  protected overwrites(high: number, low: number, size: number): boolean {
    return ((low | size) & (this.subblockSize - 1)) === 0 && this.mayOverwrite(high, low, size);
  }

  /** Reads what a demand miss lacks. */
  protected fetch(kind: RequestKind, high: number, low: number, size: number): Result {
    return this.readSubblocks(kind, high, low, size);
  }

  /** The bytes of the sub-blocks that a range touches. */
  protected spanOf(low: number, size: number): number {
    return ((low & (this.subblockSize - 1)) + size + this.subblockSize - 1) & -this.subblockSize;
  }

  private readSubblocks(kind: RequestKind, high: number, low: number, size: number): Result {
    const span = this.spanOf(low, size);
    this.counters[Counter.BytesIn] += span;
    return this.readDown(kind, high, low & -this.subblockSize, span);
  }

  /** What comes before any fetch. */
  private prepare(line: number, set: number): void {
    const slot = this.contents.slotOf(line);
    if (this.isSetAside(slot)) this.recall(slot, set);
    else if (slot !== NO_SLOT) this.policy.onHit?.(set, slot - set * this.ways);
    else if (this.evictsBeforeFetch) this.makeRoom(set);
  }

  /** Makes parts of a line valid. Returns a victim as `install` does. */
  private admit(line: number, set: number, parts: Parts, fetched: Result): number {
    const { contents, subblocks, lines } = this;
    let victim = 0;
    if (contents.slotOf(line) === NO_SLOT) {
      this.classifier.noteSeen(line);
      victim = this.install(line, set);
    }
    const slot = contents.slotOf(line);
    if ((fetched & ARRIVES_DIRTY) !== 0) contents.dirty[slot] = 1;
    if (subblocks === null) return victim;
    if (this.tracer !== null) {
      subblocks.forEachRun(parts & ~subblocks.valid[slot], (offset, size) =>
        this.tracer?.validate(this, lines.highOf(line), lines.lowOf(line) + offset, size),
      );
    }
    subblocks.validate(line, slot, parts);
    return victim;
  }

  /** A write that this cache does not take. A copy here takes its bytes or, in a read-only cache, is dropped. */
  private writeAround(slot: number, high: number, low: number, size: number): number {
    this.hot?.interrupt();
    if (this.isReadOnly) {
      if (slot !== NO_SLOT) this.clean(slot);
      this.invalidate(high, low, size, 'read-only');
    } else if (slot !== NO_SLOT) {
      this.tracer?.store(this, high, low, size);
    }
    return this.passWrite(high, low, size);
  }

  // A line in a stream buffer is a copy like any other, and whatever takes lines away takes that too.

  override holdsAny(high: number, low: number, size: number): boolean {
    return super.holdsAny(high, low, size) || this.prefetch?.buffersAny(high, low, size) === true;
  }

  override invalidate(high: number, low: number, size: number, loss: Loss = 'invalidated'): void {
    super.invalidate(high, low, size, loss);
    this.forgetRange(high, low, size);
  }

  override invalidateAll(): void {
    super.invalidateAll();
    this.prefetch?.dropAll();
    this.hitChances?.stamps.forgetAll();
  }

  override loseToWriter(high: number, low: number, size: number, time: number): void {
    super.loseToWriter(high, low, size, time);
    this.forgetRange(high, low, size);
  }

  protected override loseToInclusion(high: number, low: number, size: number): boolean {
    const wasDirty = super.loseToInclusion(high, low, size);
    this.forgetRange(high, low, size);
    return wasDirty;
  }

  private forgetRange(high: number, low: number, size: number): void {
    forEachLine(high, low, size, this.lineSize, (lineHigh, lineLow) => {
      this.prefetch?.drop(lineHigh, lineLow);
      this.hitChances?.stamps.forget(this.lines.find(lineHigh, lineLow));
    });
  }

  protected override swap(first: number, second: number): void {
    super.swap(first, second);
    this.prefetch?.swap(first, second);
  }

  protected override forgetSlot(slot: number): void {
    super.forgetSlot(slot);
    this.prefetch?.noteLeaving(slot);
  }
}
