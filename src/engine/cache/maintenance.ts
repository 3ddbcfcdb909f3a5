import { forEachLine, highAfter } from '../../base/address';
import type { Domain, SnoopedCache } from '../coherence/domain';
import { Counter } from '../counters';
import type { Loss } from '../events/cache-observer';
import type { HitChances } from '../hit-chances';
import type { UpperCache } from '../inclusion/caches-above';
import type { CacheSpec } from '../machine';
import type { PrefetchUnit } from '../prefetch/prefetch-unit';
import type { CacheView } from './cache-view';
import type { Contents, ContentsParts } from './contents';
import { Absence, NO_SLOT, type TagStore } from './tag-store';

export interface MaintenanceParts extends ContentsParts {
  contents: Contents;
  prefetch: PrefetchUnit | null;
  hitChances: HitChances | null;
}

/**
 * What is done to a range of one cache's addresses, other than accessing it: flushes, invalidates, snoops and
 * back-invalidations. A line in a stream buffer is a copy like any other, and whatever takes lines away takes that too.
 */
export class Maintenance implements SnoopedCache, UpperCache {
  readonly cache: CacheView;
  readonly spec: CacheSpec;
  readonly domain: Domain | null;
  readonly counters: Float64Array;
  private readonly tags: TagStore;
  private readonly lineSize: number;

  constructor(private readonly parts: MaintenanceParts) {
    this.cache = parts.cache;
    this.spec = parts.cache.spec;
    this.tags = parts.cache.tags;
    this.domain = parts.coherence?.domain ?? null;
    this.counters = parts.events.counters;
    this.lineSize = this.spec.line | 0;
  }

  /** Writes back the dirty lines in a range. They stay in the cache. */
  flush(high: number, low: number, size: number): void {
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const slot = this.slotAfter(high, low, offset);
      if (slot !== NO_SLOT) this.parts.contents.clean(slot);
    }
  }

  flushAll(): void {
    const { contents, deferred, victims } = this.parts;
    deferred?.apply();
    for (const slot of victims?.oldestFirst() ?? []) contents.clean(slot);
    for (const slot of this.tags.takeDirtyWays()) contents.clean(slot);
  }

  /** Discards the lines in a range, dirty or not. A fully associative cache would lose them too, so the shadow does. */
  invalidate(high: number, low: number, size: number, loss: Loss = 'invalidated'): void {
    const { shadow } = this.parts.classifier;
    this.discard(high, low, size, loss);
    if (shadow !== null)
      forEachLine(high, low, size, this.lineSize, (...at) => shadow.drop(this.cache.lines.find(...at)));
  }

  invalidateAll(): void {
    const { contents, classifier, prefetch, hitChances } = this.parts;
    for (const slot of this.tags.takeValidSlots()) contents.discard(slot, 'invalidated');
    classifier.forgetAll();
    prefetch?.dropAll();
    hitChances?.stamps.forgetAll();
  }

  discard(high: number, low: number, size: number, loss: Loss = 'invalidated'): void {
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const slot = this.slotAfter(high, low, offset);
      if (slot !== NO_SLOT) this.parts.contents.discard(slot, loss);
    }
    this.forget(high, low, size);
  }

  loseToWriter(high: number, low: number, size: number, time: number): void {
    this.lose(high, low, size, Absence.Written - time);
  }

  loseToInclusion(high: number, low: number, size: number): boolean {
    return this.lose(high, low, size, Absence.Excluded);
  }

  holdsAny(high: number, low: number, size: number): boolean {
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize)
      if (this.slotAfter(high, low, offset) !== NO_SLOT) return true;
    return this.parts.prefetch?.buffersAny(high, low, size) ?? false;
  }

  /** Whether every byte of a range within one line is valid here. */
  holdsAll(high: number, low: number, size: number): boolean {
    const { subblocks } = this.parts;
    const slot = size <= this.lineSize ? this.tags.slotAt(high, low) : NO_SLOT;
    return slot !== NO_SLOT && (subblocks === null || subblocks.areValid(slot, subblocks.partsOf(low, size)));
  }

  /** Tells of the dirty bytes in a range, a run at a time. */
  forEachDirtyRun(high: number, low: number, size: number, visit: (low: number, size: number) => void): void {
    const { subblocks } = this.parts;
    forEachLine(high, low, size, this.lineSize, (lineHigh, start) => {
      const slot = this.tags.slotAt(lineHigh, start);
      if (slot === NO_SLOT || this.tags.dirty[slot] === 0) return;
      if (subblocks === null) visit(start, this.lineSize);
      else subblocks.forEachRun(subblocks.dirtyParts(slot), (offset, bytes) => visit(start + offset, bytes));
    });
  }

  forbidSilentWrites(high: number, low: number, size: number): void {
    const { hot } = this.parts;
    if (hot === null) return;
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const slot = this.slotAfter(high, low, offset);
      if (slot !== NO_SLOT) hot.remove(this.tags.slots[slot]);
    }
  }

  /** Returns how many of the lines were dirty. */
  markClean(high: number, low: number, size: number): number {
    const { slots, dirty } = this.tags;
    let dirtyLines = 0;
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const slot = this.slotAfter(high, low, offset);
      if (slot === NO_SLOT) continue;
      dirtyLines += dirty[slot];
      dirty[slot] = 0;
      this.parts.hot?.remove(slots[slot]);
    }
    return dirtyLines;
  }

  isDirtyAt(high: number, low: number): boolean {
    const slot = this.tags.slotAt(high, low);
    return slot !== NO_SLOT && this.tags.dirty[slot] !== 0;
  }

  /** The line must be here. */
  markDirty(high: number, low: number): void {
    this.tags.markDirty(this.tags.slotAt(high, low));
  }

  cleanForSnoop(high: number, low: number, size: number): boolean {
    const dirtyLines = this.markClean(high, low, size);
    this.counters[Counter.Writebacks] += dirtyLines;
    return dirtyLines > 0;
  }

  sendSnooped(high: number, low: number, size: number, source: SnoopedCache): void {
    const { downlink, coherence, current } = this.parts;
    if (downlink.writesBackSilently) return;
    coherence?.countSnoopedWriteBack();
    if (source !== this) source.counters[Counter.BytesOut] += size;
    current.tracer?.send(source.cache, high, low, size, 'snoop');
    downlink.sendLine(high, low, size);
    current.tracer?.arrived();
  }

  /** Returns whether any of the lines was dirty. */
  private lose(high: number, low: number, size: number, absence: number): boolean {
    let wasDirty = false;
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const slot = this.slotAfter(high, low, offset);
      if (slot === NO_SLOT) continue;
      wasDirty ||= this.tags.dirty[slot] !== 0;
      this.parts.contents.lose(slot, absence);
    }
    this.forget(high, low, size);
    return wasDirty;
  }

  /** Takes a range from the parts that know of lines outside the tag store. */
  private forget(high: number, low: number, size: number): void {
    const { prefetch, hitChances, deferred } = this.parts;
    if (prefetch === null && hitChances === null) return;
    deferred?.apply();
    for (let offset = this.firstOffset(low); offset < size; offset += this.lineSize) {
      const [lineHigh, start] = [highAfter(high, low, offset), (low + offset) | 0];
      prefetch?.drop(lineHigh, start);
      hitChances?.stamps.forget(this.cache.lines.find(lineHigh, start));
    }
  }

  /** From an address back to the start of its line. */
  private firstOffset(low: number): number {
    return (0 - (low & (this.lineSize - 1))) | 0;
  }

  private slotAfter(high: number, low: number, offset: number): number {
    return this.tags.slotAt(offset === 0 ? high : highAfter(high, low, offset), (low + offset) | 0);
  }
}
