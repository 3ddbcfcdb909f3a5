import { Counter } from '../../../src/engine/codes/counters';
import { Block } from '../base/block';
import { CacheEvents } from '../cache/events';
import { Parts } from '../cache/subblocks';

/** Which parts of each slot a prefetch brought and nothing has used yet. It counts what becomes of them. */
export class PrefetchedLines {
  readonly unused: Block<Parts>;
  /** Those of the unused parts that were fetched since counting began. */
  private readonly counted: Block<Parts>;

  constructor(
    private readonly slots: i32,
    private readonly events: CacheEvents,
  ) {
    this.unused = Block.of<Parts>(slots);
    this.counted = Block.of<Parts>(slots);
  }

  @inline
  noteFill(slot: i32, gained: Parts): void {
    this.events.count(Counter.PrefetchFills);
    this.unused[slot] |= gained;
    this.counted[slot] |= gained;
  }

  /** Returns whether all of the parts were unused. */
  @inline
  noteUse(slot: i32, wanted: Parts): bool {
    const unused = this.unused[slot] & wanted;
    if (unused == 0) return false;
    this.events.count(Counter.UsefulPrefetches, popcnt(this.counted[slot] & wanted));
    this.unused[slot] &= ~wanted;
    this.counted[slot] &= ~wanted;
    return unused == wanted;
  }

  @inline
  noteLeaving(slot: i32): void {
    this.events.count(Counter.UnusedPrefetches, popcnt(this.counted[slot]));
    this.unused[slot] = 0;
    this.counted[slot] = 0;
  }

  swap(first: i32, second: i32): void {
    this.unused.swap(first, second);
    this.counted.swap(first, second);
  }

  countResident(): i32 {
    let count = 0;
    for (let slot = 0; slot < this.slots; slot++) count += popcnt(this.counted[slot]);
    return count;
  }

  stopCountingResidents(): void {
    this.counted.clear(this.slots);
  }
}
