import type { CacheWiring } from './cache/cache';
import { NO_SLOT } from './cache/tag-store';
import { hasSubblocks } from './machine';
import { Outcome } from './result';
import { type Parts, Subblocks, WHOLE_LINE } from './cache/subblocks';
import { TiedCache } from './tied-cache';
import { VictimOrder } from './cache/victim-buffer';

/** How lines are kept, written back and given up in a cache that may have sub-blocks or a victim cache. */
export class ExtendedStore extends TiedCache {
  readonly subblocks: Subblocks | null;
  readonly victims: VictimOrder | null;
  /** The dirty sub-blocks of the line that is about to be written back. */
  private unsent: Parts = 0;

  constructor(wiring: CacheWiring) {
    super(wiring);
    const { spec, lines } = wiring;
    this.subblocks = hasSubblocks(spec) ? new Subblocks(spec, lines) : null;
    this.victims = spec.victim > 0 ? new VictimOrder(this.contents) : null;
  }

  override holdsAll(high: number, low: number, size: number): boolean {
    return size <= this.lineSize && this.hasParts(this.slotAt(high, low), this.partsOf(low, size));
  }

  override flushAll(): void {
    for (const slot of this.victims?.oldestFirst() ?? []) this.clean(slot);
    super.flushAll();
  }

  override invalidateAll(): void {
    for (const slot of this.contents.validSlots()) this.discard(slot, 'invalidated');
    this.classifier.forgetAll((line) => this.subblocks?.forget(line));
  }

  protected partsOf(low: number, size: number): Parts {
    return this.subblocks === null ? WHOLE_LINE : this.subblocks.partsOf(low, size);
  }

  protected hasParts(slot: number, parts: Parts): boolean {
    return slot !== NO_SLOT && (this.subblocks === null || (this.subblocks.valid[slot] & parts) === parts);
  }

  protected isSetAside(slot: number): boolean {
    return slot >= this.contents.waySlots;
  }

  /** Returns whether the shadow held the parts. */
  protected lookInShadow(line: number, parts: Parts, allocates: boolean): boolean {
    const { shadow, subblocks } = this;
    if (shadow === null) return false;
    return subblocks === null ? shadow.lookUp(line, allocates) : subblocks.lookInShadow(shadow, line, parts, allocates);
  }

  protected classifyParts(line: number, parts: Parts, wasInShadow: boolean): Outcome {
    const { subblocks } = this;
    if (subblocks === null) return this.classify(line, wasInShadow);
    this.classifier.noteSeen(line);
    if (subblocks.noteSeen(line, parts)) return Outcome.Cold;
    const absence = subblocks.absenceOf(line, parts);
    return absence !== 0 ? this.classOfLoss(line, absence) : wasInShadow ? Outcome.Conflict : Outcome.Capacity;
  }

  /** Swaps a line of the victim cache with the victim of its set. */
  protected recall(aside: number, set: number): void {
    const { contents } = this;
    const line = contents.slots[aside];
    const isFull = contents.isFull(set);
    const slot = isFull ? this.evictToVictimCache(set) : contents.claimInvalid(set);
    this.tracer?.recall(this, aside);
    this.swap(slot, aside);
    if (isFull) this.victims?.noteFill(aside);
    else this.victims?.noteVacancy(aside);
    this.policy.onFill?.(set, slot - set * this.ways, line);
  }

  protected swap(first: number, second: number): void {
    this.contents.swap(first, second);
    this.subblocks?.swap(first, second);
  }

  /** The slot's line is leaving for good. */
  protected forgetSlot(slot: number): void {
    if (this.subblocks !== null) this.subblocks.valid[slot] = 0;
  }

  protected override makeRoom(set: number): void {
    if (this.victims === null) return super.makeRoom(set);
    const leaver = this.setAside(set, this.victims);
    if (leaver !== 0) this.sendVictim(leaver);
  }

  protected override install(line: number, set: number): number {
    const leaver = this.victims === null ? 0 : this.setAside(set, this.victims);
    return super.install(line, set) || leaver;
  }

  protected override release(slot: number): number {
    if (this.subblocks !== null) this.unsent = this.dirtyPartsWithAbove(slot, this.subblocks);
    const victim = super.release(slot);
    this.forgetSlot(slot);
    return victim;
  }

  protected override vacate(slot: number): void {
    this.forgetSlot(slot);
    if (!this.isSetAside(slot)) return super.vacate(slot);
    this.contents.clear(slot);
    this.victims?.noteVacancy(slot);
  }

  protected override lose(slot: number, absence: number): void {
    this.subblocks?.noteLoss(this.contents.slots[slot], slot, absence);
    super.lose(slot, absence);
  }

  protected override write(slot: number, high: number, low: number, size: number): void {
    const { subblocks } = this;
    if (subblocks !== null) subblocks.written[slot] = this.dirtyParts(slot, subblocks) | subblocks.partsOf(low, size);
    super.write(slot, high, low, size);
  }

  protected override clean(slot: number): void {
    if (this.subblocks !== null) this.unsent = this.dirtyParts(slot, this.subblocks);
    super.clean(slot);
  }

  protected override sendDirty(high: number, low: number, size: number): void {
    if (this.subblocks === null) return super.sendDirty(high, low, size);
    this.subblocks.forEachRun(this.unsent, (offset, bytes) => super.sendDirty(high, low + offset, bytes));
  }

  protected override visitDirtyRuns(slot: number, visit: (low: number, size: number) => void): void {
    if (this.subblocks === null) return super.visitDirtyRuns(slot, visit);
    const start = this.lines.lowOf(this.contents.slots[slot]);
    this.subblocks.forEachRun(this.subblocks.written[slot], (offset, size) => visit(start + offset, size));
  }

  private dirtyParts(slot: number, { written }: Subblocks): Parts {
    return this.contents.dirty[slot] === 0 ? 0 : written[slot];
  }

  private dirtyPartsWithAbove(slot: number, subblocks: Subblocks): Parts {
    const line = this.contents.slots[slot];
    let parts = this.dirtyParts(slot, subblocks);
    for (const cache of this.included) {
      cache.forEachDirtyRun(this.lines.highOf(line), this.lines.lowOf(line), this.lineSize, (low, size) => {
        parts |= subblocks.partsOf(low, size);
      });
    }
    return parts;
  }

  /** Frees a way of a full set. Returns the line that this pushes out of the victim cache, as `release` does. */
  private setAside(set: number, victims: VictimOrder): number {
    const { contents } = this;
    if (!contents.isFull(set)) return 0;
    const slot = this.evictToVictimCache(set);
    const aside = victims.takeOldest();
    const leaver = contents.slots[aside] === 0 ? 0 : this.release(aside);
    contents.clear(aside);
    this.swap(slot, aside);
    contents.empty(set, slot);
    return leaver;
  }

  private evictToVictimCache(set: number): number {
    const slot = set * this.ways + this.policy.chooseVictim(set);
    this.countEviction(set, slot);
    this.tracer?.setAside(this, slot);
    return slot;
  }
}
