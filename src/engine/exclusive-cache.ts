import { Operation } from '../trace/records';
import type { CacheWiring } from './cache/cache';
import { NO_SLOT } from './cache/tag-store';
import { EquippedCache, type Surroundings } from './equipped-cache';
import type { RequestKind } from './level';
import { ARRIVES_DIRTY, Outcome, type Result, resultOf, serverOf } from './result';
import { swapAt, WHOLE_LINE } from './cache/subblocks';
import type { TiedCache } from './tied-cache';

/** Filled only by victims from above. A hit moves the line up, and a miss passes through. */
export class ExclusiveCache extends EquippedCache {
  /** Every cache above this one, set by the hierarchy. */
  above: TiedCache[] = [];
  /** In a semi-exclusive cache, the core that evicted each slot's line. */
  private readonly evictors: Uint8Array | null;

  constructor(wiring: CacheWiring, surroundings: Surroundings) {
    super(wiring, surroundings);
    this.evictors = wiring.spec.inclusion === 'semi-exclusive' ? new Uint8Array(this.contents.slots.length) : null;
  }

  /** Returns whether the line's data had to come down. */
  takeVictim(from: TiedCache, high: number, low: number, isDirty: boolean): boolean {
    if ((isDirty && !this.writeAllocates) || this.mustLeaveAbove(high, low)) {
      if (isDirty) this.writePast(from, high, low);
      return isDirty;
    }
    this.clock.beginRequest(from, Operation.Write, high, low, this.lineSize);
    const line = this.lines.findOrAdd(high, low);
    const set = this.setIndex.of(high, low);
    this.shadow?.lookUp(line, true);
    this.classifier.noteSeen(line);
    this.prefetch?.twin.fill(line, set, WHOLE_LINE);
    const victim = this.contents.slotOf(line) === NO_SLOT ? this.install(line, set) : 0;
    const slot = this.contents.slotOf(line);
    if (this.evictors !== null) this.evictors[slot] = this.current.core;
    if (isDirty) this.write(slot, high, low, this.lineSize);
    if (victim !== 0) this.sendVictim(victim);
    this.clock.endRequest();
    return true;
  }

  /** Passes on the write-back of a line that a cache above keeps. Any copy here is out of date. */
  writePast(from: TiedCache, high: number, low: number): void {
    const slot = this.slotAt(high, low);
    if (slot !== NO_SLOT) this.discard(slot, 'superseded');
    this.prefetch?.drop(high, low);
    this.clock.beginRequest(from, Operation.Write, high, low, this.lineSize);
    this.sendLine(high, low, this.lineSize);
    this.clock.endRequest();
  }

  /**
   * A cache above has got the line without asking here: from another core, or by overwriting all of it. Returns
   * whether the copy here was dirty.
   */
  giveWay(high: number, low: number): boolean {
    const slot = this.slotAt(high, low);
    if (this.evictors !== null) return false;
    this.prefetch?.drop(high, low);
    if (slot === NO_SLOT) return false;
    const wasDirty = this.contents.dirty[slot] !== 0;
    this.discard(slot, 'superseded');
    return wasDirty;
  }

  protected override mustLeaveAbove(high: number, low: number): boolean {
    return this.possibleHolders(this.above, high, low).some((cache) => cache.holdsAny(high, low, 1));
  }

  protected override swap(first: number, second: number): void {
    super.swap(first, second);
    if (this.evictors !== null) swapAt(this.evictors, first, second);
  }

  protected override install(line: number, set: number): number {
    const victim = super.install(line, set);
    if (this.evictors !== null) this.evictors[this.contents.slotOf(line)] = this.current.core;
    return victim;
  }

  protected override access(kind: RequestKind, high: number, low: number, size: number): Result {
    const { contents, shadow, prefetch } = this;
    const start = low & ~(this.lineSize - 1);
    const line = this.lines.findOrAdd(high, start);
    const set = this.setIndex.of(high, low);
    const slot = contents.slotOf(line);
    const wasInShadow = shadow?.lookUp(line, false) ?? false;
    const isWrite = kind === Operation.Write;
    const staysForOthers = slot !== NO_SLOT && this.evictors !== null && this.evictors[slot] !== this.current.core;
    // A record that comes straight here has no cache above to move the line to.
    const movesUp =
      !isWrite &&
      !staysForOthers &&
      this.above.some(({ spec }) => spec.holds !== (kind === Operation.Fetch ? 'data' : 'instructions'));
    if (movesUp) shadow?.drop(line);

    const isBuffered = slot === NO_SLOT && !isWrite && prefetch?.takeBuffered(high, start) === true;
    const isHit = isBuffered || (slot !== NO_SLOT && !this.isSetAside(slot));
    const outcome = isHit ? Outcome.Hit : this.classify(line, wasInShadow);
    this.policy.onAccess?.(line);
    if (isHit) this.countHit(kind, set, line);
    else this.countMiss(kind, set, line, outcome);
    prefetch?.noteDemand({ kind, high, low, line, set, slot, parts: WHOLE_LINE, allocates: false, isHit, isBuffered });
    if (movesUp) prefetch?.twin.drop(line);

    let result = resultOf(outcome, this.index);
    if (slot !== NO_SLOT) {
      if (!isHit) this.countVictimHit();
      if (movesUp) result |= this.handUp(slot);
      else if (isHit) this.policy.onHit?.(set, slot - set * this.ways);
      else this.recall(slot, set);
      if (isWrite) this.write(contents.slotOf(line), high, low, size);
    } else if (isWrite) {
      result = resultOf(outcome, this.passWrite(high, low, size));
    } else if (!isBuffered) {
      const below = this.fetch(kind, high, low, size);
      result = resultOf(outcome, serverOf(below)) | (below & ARRIVES_DIRTY);
    }
    prefetch?.afterDemand();
    return result;
  }

  private handUp(slot: number): Result {
    const wasDirty = this.contents.dirty[slot] !== 0;
    this.discard(slot, 'moved-up');
    return wasDirty ? ARRIVES_DIRTY : 0;
  }
}
