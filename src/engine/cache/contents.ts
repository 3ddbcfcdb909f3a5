import type { MissClassifier } from '../classify/miss-classifier';
import type { CoherenceLink } from '../coherence/link';
import type { CurrentAccess } from '../core/current-access';
import type { Loss } from '../events/cache-observer';
import type { CachesAbove } from '../inclusion/caches-above';
import type { CachesBelow } from '../inclusion/caches-below';
import type { Exclusion } from '../inclusion/exclusion';
import type { RequestKind } from '../level';
import type { Rules } from '../machine';
import type { PrefetchedLines } from '../prefetch/prefetched-lines';
import { ARRIVES_DIRTY, type Result } from '../result';
import type { CacheEvents } from './cache-events';
import type { CacheView } from './cache-view';
import type { DeferredHits } from './deferred-hits';
import type { Downlink, Victim } from './downlink';
import type { HotLines } from './hot-lines';
import type { LineTable } from './line-table';
import type { Parts, Subblocks } from './subblocks';
import { Absence, NO_SLOT, type TagStore } from './tag-store';
import type { VictimBuffer } from './victim-buffer';

export interface ContentsParts {
  cache: CacheView;
  current: CurrentAccess;
  events: CacheEvents;
  classifier: MissClassifier;
  downlink: Downlink;
  hot: HotLines | null;
  deferred: DeferredHits | null;
  subblocks: Subblocks | null;
  victims: VictimBuffer | null;
  prefetched: PrefetchedLines | null;
  /** If this cache is inclusive, the caches above it. */
  included: CachesAbove | null;
  exclusion: Exclusion | null;
  below: CachesBelow | null;
  coherence: CoherenceLink | null;
}

/** How a line enters a cache, is written there, and leaves it. Each step keeps the cache's other parts up to date. */
export class Contents {
  private readonly tags: TagStore;
  private readonly lines: LineTable;
  private readonly evictsBeforeFetch: boolean;
  private readonly writesThrough: boolean;

  constructor(
    rules: Rules,
    private readonly parts: ContentsParts,
  ) {
    this.tags = parts.cache.tags;
    this.lines = parts.cache.lines;
    this.evictsBeforeFetch = rules.evict === 'before-fetch';
    this.writesThrough = parts.cache.spec.write === 'through';
  }

  /** What comes before a line is fetched. `slot` is the line's, if any of it is here. */
  prepare(kind: RequestKind, set: number, slot: number): void {
    if (slot === NO_SLOT) {
      if (this.evictsBeforeFetch) this.makeRoom(kind, set);
    } else if (this.tags.isInVictimCache(slot)) this.recall(kind, set, slot);
    else this.tags.touch(set, slot, this.parts.current.as(kind));
  }

  /** Makes parts of a line valid, once they have been `fetched`. */
  admit(kind: RequestKind, line: number, set: number, parts: Parts, fetched: Result): Victim {
    const { tags } = this;
    const victim = tags.slotOf(line) === NO_SLOT ? this.install(kind, line, set) : 0;
    if ((fetched & ARRIVES_DIRTY) !== 0) tags.markDirty(tags.slotOf(line));
    if (this.parts.subblocks !== null) this.validate(this.parts.subblocks, line, parts);
    return victim;
  }

  /** Gives a line a way of its set. The classifier must have seen the line. */
  install(kind: RequestKind, line: number, set: number): Victim {
    const { tags } = this;
    const { cache, current, victims, exclusion, below, coherence } = this.parts;
    let victim = victims !== null && tags.isFull(set) ? this.setAside(kind, set, victims) : 0;
    const isFull = tags.isFull(set);
    const slot = isFull ? this.chooseVictim(kind, set) : tags.claimInvalid(set);
    if (isFull) victim = this.release(slot);
    tags.fill(set, slot, line, current.as(kind));
    current.tracer?.fill(cache, line, slot);
    coherence?.noteArrival(this.lines.highOf(line), this.lines.lowOf(line));
    if (below?.giveWay(this.lines.highOf(line), this.lines.lowOf(line))) tags.markDirty(slot);
    exclusion?.noteFill(slot);
    return victim;
  }

  write(slot: number, high: number, low: number, size: number): void {
    const { cache, current, subblocks, downlink } = this.parts;
    subblocks?.noteWrite(slot, low, size);
    current.tracer?.store(cache, high, low, size);
    if (this.writesThrough) downlink.passWrite(high, low, size);
    else this.tags.markDirty(slot);
  }

  /** Whether another write to a line would change nothing here, below or in another core. */
  isSilentlyWritable(slot: number): boolean {
    return this.tags.dirty[slot] !== 0 && !this.writesThrough && this.parts.coherence?.allowsSilentWrites !== false;
  }

  /** Writes a line back if it is dirty. The line stays. */
  clean(slot: number): void {
    const { tags } = this;
    const { subblocks, hot, downlink } = this.parts;
    if (tags.dirty[slot] === 0) return;
    if (subblocks !== null) subblocks.unsent = subblocks.dirtyParts(slot);
    tags.dirty[slot] = 0;
    hot?.remove(tags.slots[slot]);
    downlink.writeBack(tags.slots[slot]);
  }

  /** Drops a line, dirty or not. An inclusive cache takes it from the caches above too. */
  discard(slot: number, loss: Loss): void {
    const line = this.tags.slots[slot];
    this.parts.included?.discard(this.lines.highOf(line), this.lines.lowOf(line));
    this.remove(slot, loss);
    this.parts.coherence?.noteDeparture(line);
  }

  /** Gives a line up to inclusion or to another core's write, and keeps that as the class of its next miss. */
  lose(slot: number, absence: number): void {
    const line = this.tags.slots[slot];
    this.parts.subblocks?.noteLoss(line, slot, absence);
    if (absence === Absence.Excluded) this.discard(slot, 'inclusion');
    else this.remove(slot, 'coherence');
    this.tags.noteAbsence(line, absence);
  }

  private remove(slot: number, loss: Loss): void {
    const { tags } = this;
    const { events, classifier, hot, deferred, victims } = this.parts;
    deferred?.apply();
    hot?.remove(tags.slots[slot]);
    events.loss(slot, loss);
    classifier.shadow?.drop(tags.slots[slot]);
    this.forgetSlot(slot);
    if (!tags.isInVictimCache(slot)) return tags.invalidate(slot);
    tags.clear(slot);
    victims?.noteVacancy(slot);
  }

  /** Evicts a line from a full set, and writes it back, before its replacement is requested. */
  private makeRoom(kind: RequestKind, set: number): void {
    const { victims, downlink } = this.parts;
    if (!this.tags.isFull(set)) return;
    const victim = victims === null ? this.evict(kind, set) : this.setAside(kind, set, victims);
    if (victim !== 0) downlink.sendVictim(victim);
  }

  private evict(kind: RequestKind, set: number): Victim {
    const slot = this.chooseVictim(kind, set);
    const victim = this.release(slot);
    this.tags.free(set, slot);
    return victim;
  }

  /** Counts the eviction, and returns its slot. */
  private chooseVictim(kind: RequestKind, set: number): number {
    const { current, hot, events } = this.parts;
    const slot = this.tags.chooseVictim(set, current.as(kind));
    const line = this.tags.slots[slot];
    hot?.remove(line);
    events.eviction(set, line);
    return slot;
  }

  /** A slot's line is about to be replaced. A clean one is a `Victim` only where an exclusive cache will take it. */
  private release(slot: number): Victim {
    const { cache, current, subblocks, included, coherence, downlink } = this.parts;
    const line = this.tags.slots[slot];
    if (subblocks !== null) subblocks.unsent = this.dirtyPartsWithAbove(subblocks, slot);
    current.tracer?.evict(cache, slot);
    let isDirty = this.tags.dirty[slot] !== 0;
    if (included?.backInvalidate(this.lines.highOf(line), this.lines.lowOf(line))) isDirty = true;
    coherence?.noteDeparture(line);
    this.forgetSlot(slot);
    return isDirty ? line : downlink.victimTaker === null ? 0 : -line;
  }

  private forgetSlot(slot: number): void {
    this.parts.subblocks?.noteLeaving(slot);
    this.parts.prefetched?.noteLeaving(slot);
  }

  /** Frees a way of a full set by moving its line to the victim cache. Returns the line that this pushes out of there. */
  private setAside(kind: RequestKind, set: number, victims: VictimBuffer): Victim {
    const { tags } = this;
    const slot = this.chooseVictim(kind, set);
    this.parts.current.tracer?.setAside(this.parts.cache, slot);
    const aside = victims.takeOldest();
    const pushedOut = tags.slots[aside] === 0 ? 0 : this.release(aside);
    tags.clear(aside);
    this.swap(slot, aside);
    tags.free(set, slot);
    return pushedOut;
  }

  /** Swaps a line of the victim cache with the victim of its set. */
  private recall(kind: RequestKind, set: number, aside: number): void {
    const { tags } = this;
    const { cache, current, victims } = this.parts;
    const line = tags.slots[aside];
    const isFull = tags.isFull(set);
    const slot = isFull ? this.chooseVictim(kind, set) : tags.claimInvalid(set);
    if (isFull) current.tracer?.setAside(cache, slot);
    current.tracer?.recall(cache, aside);
    this.swap(slot, aside);
    if (isFull) victims?.noteFill(aside);
    else victims?.noteVacancy(aside);
    tags.policy.onFill?.(set, slot - set * cache.spec.ways, line, current.as(kind));
  }

  private swap(first: number, second: number): void {
    const { subblocks, prefetched, exclusion } = this.parts;
    this.tags.swap(first, second);
    subblocks?.swap(first, second);
    prefetched?.swap(first, second);
    exclusion?.swap(first, second);
  }

  private validate(subblocks: Subblocks, line: number, parts: Parts): void {
    const { cache, current } = this.parts;
    const slot = this.tags.slotOf(line);
    if (current.tracer !== null) {
      subblocks.forEachRun(parts & ~subblocks.valid[slot], (offset, size) =>
        current.tracer?.validate(cache, this.lines.highOf(line), this.lines.lowOf(line) + offset, size),
      );
    }
    subblocks.validate(line, slot, parts);
  }

  private dirtyPartsWithAbove(subblocks: Subblocks, slot: number): Parts {
    const line = this.tags.slots[slot];
    let parts = subblocks.dirtyParts(slot);
    this.parts.included?.forEachDirtyRun(this.lines.highOf(line), this.lines.lowOf(line), (low, size) => {
      parts |= subblocks.partsOf(low, size);
    });
    return parts;
  }
}
