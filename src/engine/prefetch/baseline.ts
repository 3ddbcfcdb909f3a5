import { type CacheWiring, createPolicy } from '../cache/cache';
import { Contents, NO_SLOT } from '../cache/tag-store';
import type { ReplacementPolicy } from '../replacement/policy';
import type { Parts } from '../cache/subblocks';

/** What a cache would hold if it had no prefetcher. It tells the misses that prefetching caused from those it left. */
export class Twin {
  private readonly contents: Contents;
  private readonly policy: ReplacementPolicy;
  private readonly valid: Int32Array;
  private readonly ways: number;

  constructor(wiring: CacheWiring) {
    const { spec, lines } = wiring;
    this.contents = new Contents({ ...spec, victim: 0 }, lines, lines.claimFields(1));
    this.policy = createPolicy(wiring, this.contents);
    this.valid = new Int32Array(spec.sets * spec.ways);
    this.ways = spec.ways | 0;
  }

  /** Returns whether it hit. */
  access(line: number, set: number, parts: Parts, allocates: boolean): boolean {
    const slot = this.contents.slotOf(line);
    const isHit = slot !== NO_SLOT && (this.valid[slot] & parts) === parts;
    this.policy.onAccess?.(line);
    if (slot !== NO_SLOT && (isHit || allocates)) this.policy.onHit?.(set, slot - set * this.ways);
    if (allocates) this.fill(line, set, parts);
    return isHit;
  }

  fill(line: number, set: number, parts: Parts): void {
    const { contents, policy } = this;
    let slot = contents.slotOf(line);
    if (slot === NO_SLOT) {
      slot = contents.isFull(set) ? set * this.ways + policy.chooseVictim(set) : contents.claimInvalid(set);
      contents.put(slot, line);
      policy.onFill?.(set, slot - set * this.ways, line);
      this.valid[slot] = 0;
    }
    this.valid[slot] |= parts;
  }

  drop(line: number): void {
    const slot = this.contents.slotOf(line);
    if (slot === NO_SLOT) return;
    const set = Math.floor(slot / this.ways);
    this.contents.empty(set, slot);
    this.policy.onInvalidate?.(set, slot - set * this.ways);
  }

  dropAll(): void {
    for (const slot of this.contents.validSlots()) this.drop(this.contents.slots[slot]);
  }
}
