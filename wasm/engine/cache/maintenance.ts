import { Counter } from '../../../src/engine/codes/counters';
import { Loss, SendCause } from '../../../src/engine/codes/events';
import { NO_SLOT } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { advance, highOf, lowOf, offsetIn } from '../base/address';
import { List } from '../base/list';
import { current } from '../core/access';
import * as tracer from '../host/tracer';
import { PrefetchUnit } from '../prefetch/prefetch-unit';
import { Contents } from './contents';
import { Neighbour } from './neighbour';
import { CacheParts } from './parts';

/**
 * What is done to a range of one cache's addresses, other than accessing it: flushes, invalidates, snoops and
 * back-invalidations. A line in a stream buffer is a copy like any other, and whatever takes lines away takes that too.
 */
export class Maintenance extends Neighbour {
  private readonly slotsToClean: List<u64> = new List<u64>();

  constructor(
    private readonly parts: CacheParts,
    private readonly contents: Contents,
    private readonly prefetch: PrefetchUnit | null,
    domain: i32,
  ) {
    super(parts.spec, parts.tags, parts.events, domain);
  }

  /** Writes back the dirty lines in a range. They stay in the cache. */
  flush(address: u64, size: i32): void {
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      const slot = this.tags.slotAt(advance(address, offset));
      if (slot != NO_SLOT) this.contents.clean(slot);
    }
  }

  flushAll(): void {
    const victims = this.parts.victims;
    const slots = this.slotsToClean;
    this.parts.applyDeferredHits();
    if (victims) {
      // Cleaning one line may take another away, which would change the order.
      for (let slot = victims.oldest; slots.length < this.spec.victim; slot = victims.newerThan(slot)) slots.push(slot);
      for (let nth = 0; nth < slots.length; nth++) this.contents.clean(slots[nth] as i32);
      slots.length = 0;
    }
    this.tags.takeDirtyWays(slots);
    while (slots.length > 0) this.contents.clean(slots[--slots.length] as i32);
  }

  /** Discards the lines in a range, dirty or not. A fully associative cache would lose them too, so the shadow does. */
  invalidate(address: u64, size: i32, loss: Loss): void {
    const shadow = this.parts.classifier.shadow;
    this.discardAs(loss, address, size);
    if (!shadow) return;
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line)
      shadow.drop(this.tags.lines.find(advance(address, offset)));
  }

  invalidateAll(): void {
    const prefetch = this.prefetch;
    for (let slot = this.tags.takeValidSlot(); slot != NO_SLOT; slot = this.tags.takeValidSlot())
      this.contents.discard(slot, Loss.Invalidated);
    this.parts.classifier.forgetAll(this.parts.hitChances);
    if (prefetch) prefetch.dropAll();
  }

  discard(address: u64, size: i32): void {
    this.discardAs(Loss.Invalidated, address, size);
  }

  lose(address: u64, size: i32, absence: i32): bool {
    let wasDirty = false;
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      const slot = this.tags.slotAt(advance(address, offset));
      if (slot == NO_SLOT) continue;
      if (this.tags.dirty[slot]) wasDirty = true;
      this.contents.lose(slot, absence);
    }
    this.forget(address, size);
    return wasDirty;
  }

  holdsAny(address: u64, size: i32): bool {
    const prefetch = this.prefetch;
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      const start = advance(address, offset);
      if (this.tags.slotAt(start) != NO_SLOT || (prefetch && prefetch.prefetcher.holds(start))) return true;
    }
    return false;
  }

  holdsAll(address: u64, size: i32): bool {
    const subblocks = this.parts.subblocks;
    const slot = size <= this.spec.line ? this.tags.slotAt(address) : NO_SLOT;
    return slot != NO_SLOT && (!subblocks || subblocks.areValid(slot, subblocks.partsOf(address, size)));
  }

  isDirtyAt(address: u64): bool {
    const subblocks = this.parts.subblocks;
    const slot = this.tags.slotAt(address);
    if (slot == NO_SLOT) return false;
    return subblocks ? (subblocks.dirtyParts(slot) & subblocks.partsOf(address, 1)) != 0 : this.tags.dirty[slot];
  }

  forbidSilentWrites(address: u64, size: i32): void {
    if (!this.parts.hot) return;
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line)
      this.parts.removeFromHot(this.tags.lines.find(advance(address, offset)));
  }

  markClean(address: u64, size: i32): i32 {
    let dirtyLines = 0;
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      const slot = this.tags.slotAt(advance(address, offset));
      if (slot == NO_SLOT) continue;
      dirtyLines += i32(this.tags.dirty[slot]);
      this.tags.dirty[slot] = false;
      this.parts.removeFromHot(this.tags.slots[slot]);
    }
    return dirtyLines;
  }

  sendSnooped(address: u64, size: i32, source: Neighbour): void {
    const coherence = this.parts.coherence;
    if (this.spec.is(CacheTrait.WritesBackSilently)) return;
    if (coherence) coherence.countSnoopedWriteBack();
    if (source.spec != this.spec) source.events.count(Counter.BytesOut, size);
    if (current.isTraced) tracer.send(source.spec.id, highOf(address), lowOf(address), size, SendCause.Snoop);
    this.parts.downlink.sendLine(address, size);
    if (current.isTraced) tracer.arrived();
  }

  private discardAs(loss: Loss, address: u64, size: i32): void {
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      const slot = this.tags.slotAt(advance(address, offset));
      if (slot != NO_SLOT) this.contents.discard(slot, loss);
    }
    this.forget(address, size);
  }

  /** Takes a range from the parts that know of lines outside the tag store. */
  private forget(address: u64, size: i32): void {
    const prefetch = this.prefetch;
    const hitChances = this.parts.hitChances;
    if (!prefetch && !hitChances) return;
    this.parts.applyDeferredHits();
    for (let offset = this.firstOffset(address); offset < size; offset += this.spec.line) {
      if (prefetch) prefetch.drop(advance(address, offset));
      if (hitChances) hitChances.forget(this.tags.lines.find(advance(address, offset)));
    }
  }

  /** From an address back to the start of its line. */
  private firstOffset(address: u64): i32 {
    return -offsetIn(address, this.spec.line);
  }
}
