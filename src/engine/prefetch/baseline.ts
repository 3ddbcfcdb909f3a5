import type { Snapshot, Stateful } from '../../base/snapshot';
import type { HotLines } from '../cache/hot-lines';
import type { Parts } from '../cache/subblocks';
import { NO_SLOT, TagStore, type TagStoreWiring } from '../cache/tag-store';
import type { Access } from '../replacement/policy';

/** What a cache would hold if it had no prefetcher. It tells the misses that prefetching caused from those it left. */
export class NoPrefetchBaseline implements Stateful {
  private readonly tags: TagStore;
  /** By slot. */
  private readonly valid: Int32Array;

  constructor(
    wiring: TagStoreWiring,
    private readonly hot: HotLines | null,
  ) {
    this.tags = new TagStore({ ...wiring, spec: { ...wiring.spec, victim: 0 } });
    this.valid = new Int32Array(this.tags.slots.length);
  }

  holds(line: number): boolean {
    return this.tags.slotOf(line) !== NO_SLOT;
  }

  /** Returns whether it hit. */
  access(line: number, set: number, parts: Parts, allocates: boolean, access: Access): boolean {
    const { tags } = this;
    const slot = tags.slotOf(line);
    const isHit = slot !== NO_SLOT && (this.valid[slot] & parts) === parts;
    tags.policy.onAccess?.(line, access);
    if (slot !== NO_SLOT && (isHit || allocates)) tags.touch(set, slot, access);
    if (allocates && !isHit) this.fill(line, set, parts, access);
    return isHit;
  }

  fill(line: number, set: number, parts: Parts, access: Access): void {
    const { tags } = this;
    let slot = tags.slotOf(line);
    if (slot === NO_SLOT) {
      const isFull = tags.isFull(set);
      slot = isFull ? tags.chooseVictim(set, access) : tags.claimInvalid(set);
      if (isFull) this.hot?.remove(tags.slots[slot]);
      tags.fill(set, slot, line, access);
      this.valid[slot] = 0;
    }
    this.valid[slot] |= parts;
  }

  drop(line: number): void {
    const slot = this.tags.slotOf(line);
    if (slot !== NO_SLOT) this.tags.invalidate(slot);
  }

  dropAll(): void {
    for (const slot of this.tags.takeValidSlots()) this.tags.invalidate(slot);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.valid);
    snapshot.parts([this.tags]);
  }
}
