import { NO_SLOT } from '../../../src/engine/codes/results';
import { Block } from '../base/block';
import { Line, LineTable } from '../base/line-table';
import { HotLines } from '../cache/hot-lines';
import { CacheSpec } from '../cache/spec';
import { Parts } from '../cache/subblocks';
import { TagStore } from '../cache/tag-store';
import { Access } from '../core/access';

/** What a cache would hold if it had no prefetcher. It tells the misses that prefetching caused from those it left. */
export class NoPrefetchBaseline {
  private readonly tags: TagStore;
  /** By slot. */
  private readonly valid: Block<Parts>;

  constructor(
    spec: CacheSpec,
    lines: LineTable,
    private readonly hot: HotLines | null,
  ) {
    this.tags = new TagStore(spec, lines);
    this.valid = Block.of<Parts>(spec.slots);
  }

  holds(line: Line): bool {
    return this.tags.slotOf(line) != NO_SLOT;
  }

  /** Returns whether it hit. */
  @inline
  access(line: Line, set: i32, wanted: Parts, allocates: bool, access: Access): bool {
    const tags = this.tags;
    const slot = tags.slotOf(line);
    const hits = slot != NO_SLOT && (this.valid[slot] & wanted) == wanted;
    tags.noteAccess(line, access);
    if (slot != NO_SLOT && (hits || allocates)) tags.touch(set, slot, access);
    if (allocates && !hits) this.fill(line, set, wanted, access);
    return hits;
  }

  @inline
  fill(line: Line, set: i32, gained: Parts, access: Access): void {
    const tags = this.tags;
    const hot = this.hot;
    let slot = tags.slotOf(line);
    if (slot == NO_SLOT) {
      const isFull = tags.isFull(set);
      slot = isFull ? tags.chooseVictim(set, access) : tags.claimInvalid(set);
      if (isFull && hot) hot.remove(tags.slots[slot]);
      tags.fill(set, slot, line, access);
      this.valid[slot] = 0;
    }
    this.valid[slot] |= gained;
  }

  drop(line: Line): void {
    const slot = this.tags.slotOf(line);
    if (slot != NO_SLOT) this.tags.invalidate(slot);
  }

  dropAll(): void {
    for (let slot = this.tags.takeValidSlot(); slot != NO_SLOT; slot = this.tags.takeValidSlot())
      this.tags.invalidate(slot);
  }
}
