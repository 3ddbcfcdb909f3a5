import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { OrderedPolicy } from './ordered';
import { describeAll } from './policy';

/**
 * The ways of each set play a knockout tournament, which the way with the fewest uses wins. A use replays only its own
 * way's matches, so a wide set is never searched.
 */
export class LeastFrequentlyUsed extends OrderedPolicy {
  private readonly uses: Block<u64>;
  /** By set, then match. Match `n` is between the winners of 2n and 2n + 1, and way `w` enters as number `ways + w`. */
  private readonly winners: Block<i32>;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.uses = Block.of<u64>(spec.slots);
    this.winners = Block.of<i32>(spec.slots);
  }

  override onHit(set: i32, way: i32, access: Access): void {
    this.setUses(set, way, this.uses[set * this.ways + way] + (access.count as u64));
  }

  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.setUses(set, way, 1);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    return this.winnerOf(set, 1);
  }

  /** The uses of each way. */
  override describe(set: i32, numbers: List<f64>): void {
    describeAll(this.uses, set * this.ways, (set + 1) * this.ways, numbers);
  }

  private setUses(set: i32, way: i32, uses: u64): void {
    this.order.makeNewest(set, way);
    this.uses[set * this.ways + way] = uses;
    for (let match = (this.ways + way) >> 1; match > 0; match >>= 1) {
      const left = this.winnerOf(set, 2 * match);
      const right = this.winnerOf(set, 2 * match + 1);
      this.winners[set * this.ways + match] = this.goesBefore(set, left, right) ? left : right;
    }
  }

  private winnerOf(set: i32, match: i32): i32 {
    return match >= this.ways ? match - this.ways : this.winners[set * this.ways + match];
  }

  private goesBefore(set: i32, way: i32, other: i32): bool {
    if (this.isLocked(set, way) || this.isLocked(set, other)) return this.isLocked(set, other);
    const uses = this.uses[set * this.ways + way];
    const others = this.uses[set * this.ways + other];
    return uses < others || (uses == others && this.ageStamp(set, way) < this.ageStamp(set, other));
  }
}
