import { Block } from '../base/block';
import { addressOf, Line } from '../base/line-table';
import { CacheSpec } from '../cache/spec';

/** Which slots hold a line of a `lock` range. */
export class LockedWays {
  private readonly bySlot: Block<bool>;

  constructor(private readonly spec: CacheSpec) {
    this.bySlot = Block.of<bool>(spec.slots);
  }

  has(slot: i32): bool {
    return this.bySlot[slot];
  }

  /** `line` is zero for a slot that has been emptied. */
  note(slot: i32, line: Line): void {
    const ranges = this.spec.locks;
    const first = addressOf(line);
    const last = first + (this.spec.line as u64) - 1;
    let isLocked = false;
    for (let range = 0; range < ranges.length && line != 0 && !isLocked; range += 2)
      isLocked = ranges[range] <= last && first <= ranges[range + 1];
    this.bySlot[slot] = isLocked;
  }
}
