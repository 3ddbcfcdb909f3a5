import { Operation } from '../trace/records';
import type { CacheWiring } from './cache';
import { NO_SLOT } from './contents';
import { Counter } from './counters';
import type { CurrentAccess } from './current-access';
import type { RequestKind } from './level';
import { ARRIVES_DIRTY, Outcome, type Result, resultOf, serverOf } from './result';
import { TiedCache } from './tied-cache';

/** Filled only by victims from above. A hit moves the line up, and a miss passes through. */
export class ExclusiveCache extends TiedCache {
  /** Every cache above this one, set by the hierarchy. */
  above: TiedCache[] = [];
  /** In a semi-exclusive cache, the core that evicted each slot's line. */
  private readonly evictors: Uint8Array | null;
  private readonly current: CurrentAccess;

  constructor(wiring: CacheWiring, current: CurrentAccess) {
    super(wiring);
    this.current = current;
    this.evictors = wiring.spec.inclusion === 'semi-exclusive' ? new Uint8Array(this.contents.slots.length) : null;
  }

  /** Returns whether the line's data had to come down. */
  takeVictim(high: number, low: number, isDirty: boolean): boolean {
    if (
      (isDirty && !this.writeAllocates) ||
      this.possibleHolders(this.above, high, low).some((cache) => cache.holdsAny(high, low, 1))
    ) {
      if (isDirty) this.writePast(high, low);
      return isDirty;
    }
    const line = this.lines.findOrAdd(high, low);
    const set = this.setIndex.of(high, low);
    this.shadow?.lookUp(line, true);
    this.classifier.noteSeen(line);
    const victim = this.contents.slotOf(line) === NO_SLOT ? this.install(line, set) : 0;
    const slot = this.contents.slotOf(line);
    if (this.evictors !== null) this.evictors[slot] = this.current.core;
    if (isDirty) this.write(slot, high, low, this.lineSize);
    if (victim !== 0) this.sendVictim(victim);
    return true;
  }

  /** Passes on the write-back of a line that a cache above keeps. Any copy here is out of date. */
  writePast(high: number, low: number): void {
    const slot = this.slotAt(high, low);
    if (slot !== NO_SLOT) this.discard(slot, 'superseded');
    this.sendLine(high, low, this.lineSize);
  }

  /**
   * A cache above has got the line without asking here: from another core, or by overwriting all of it. Returns
   * whether the copy here was dirty.
   */
  giveWay(high: number, low: number): boolean {
    const slot = this.slotAt(high, low);
    if (slot === NO_SLOT || this.evictors !== null) return false;
    const wasDirty = this.contents.dirty[slot] !== 0;
    this.discard(slot, 'superseded');
    return wasDirty;
  }

  protected override access(kind: RequestKind, high: number, low: number, size: number): Result {
    const { contents, shadow } = this;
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

    if (slot === NO_SLOT) {
      const cause = this.classify(line, wasInShadow);
      this.countMiss(kind, set, line, cause);
      if (isWrite) return resultOf(cause, this.writeDown(high, low, size));
      this.counters[Counter.BytesIn] += this.lineSize;
      const below = this.readDown(kind, high, start, this.lineSize);
      return resultOf(cause, serverOf(below)) | (below & ARRIVES_DIRTY);
    }

    this.countHit(kind, set, line);
    const result = resultOf(Outcome.Hit, this.index);
    if (movesUp) {
      const wasDirty = contents.dirty[slot] !== 0;
      this.discard(slot, 'moved-up');
      return wasDirty ? result | ARRIVES_DIRTY : result;
    }
    this.policy.onHit?.(set, slot - set * this.ways);
    if (isWrite) this.write(slot, high, low, size);
    return result;
  }
}
