import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';
import { WayOrder } from './way-order';

/** A policy that keeps the ways of each set in order of age. */
export abstract class OrderedPolicy extends Policy {
  protected readonly order: WayOrder;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.order = new WayOrder(spec.sets, spec.ways);
  }

  override onInvalidate(set: i32, way: i32): void {
    this.order.makeOldest(set, way);
  }

  override ageStamp(set: i32, way: i32): u64 {
    return this.order.stampOf(set, way);
  }

  /** The ways, newest first. */
  override describe(set: i32, numbers: List<f64>): void {
    for (let left = this.ways, way = this.order.newestOf(set); left > 0; left--, way = this.order.olderThan(set, way))
      numbers.push(way);
  }
}

/** Evicts the oldest line. This is LRU if a hit makes its line the newest, and otherwise FIFO. */
@final
export class OldestFirst extends OrderedPolicy {
  constructor(
    spec: CacheSpec,
    locks: LockedWays | null,
    private readonly hitsRenew: bool,
  ) {
    super(spec, locks);
  }

  @inline
  override onHit(set: i32, way: i32, _access: Access): void {
    if (this.hitsRenew) this.order.makeNewest(set, way);
  }

  @inline
  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.order.makeNewest(set, way);
  }

  @inline
  chooseVictim(set: i32, _access: Access): i32 {
    let way = this.order.oldestOf(set);
    if (this.hasLocks) while (this.isLocked(set, way)) way = this.order.newerThan(set, way);
    return way;
  }
}

export class MostRecentlyUsed extends OrderedPolicy {
  override onHit(set: i32, way: i32, _access: Access): void {
    this.order.makeNewest(set, way);
  }

  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.order.makeNewest(set, way);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    let way = this.order.newestOf(set);
    while (this.isLocked(set, way)) way = this.order.olderThan(set, way);
    return way;
  }
}
