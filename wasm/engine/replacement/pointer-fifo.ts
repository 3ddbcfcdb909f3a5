import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';

/** A pointer for each set, which a fill leaves just after its way. It passes over locked ways. */
abstract class PointerFifo extends Policy {
  protected readonly pointers: Block<i32>;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.pointers = Block.of<i32>(spec.sets);
  }

  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.pointers[set] = this.after(way);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    return this.pointerOf(set);
  }

  /** The pointer. */
  override describe(set: i32, numbers: List<f64>): void {
    numbers.push(this.pointerOf(set));
  }

  protected pointerOf(set: i32): i32 {
    return this.firstOpenFrom(set, this.pointers[set]);
  }
}

export class MoveOnHitFifo extends PointerFifo {
  override onHit(set: i32, way: i32, _access: Access): void {
    if (way == this.pointerOf(set)) this.pointers[set] = this.after(way);
  }
}

/** Each way counts its hits up to a ceiling. With a ceiling of 1 this is set-on-hit. */
export class CountingFifo extends PointerFifo {
  /** Every fill lowers all of a set's counts, so a way keeps the number of fills at which its count is zero. */
  private readonly zeroAt: Block<i64>;
  private readonly fills: Block<i64>;

  constructor(
    spec: CacheSpec,
    locks: LockedWays | null,
    private readonly ceiling: i32,
  ) {
    super(spec, locks);
    this.zeroAt = Block.of<i64>(spec.slots);
    this.fills = Block.of<i64>(spec.sets);
  }

  override onHit(set: i32, way: i32, access: Access): void {
    this.zeroAt[set * this.ways + way] = this.fills[set] + min(this.ceiling, this.countOf(set, way) + access.count);
  }

  override onFill(set: i32, way: i32, line: Line, access: Access): void {
    this.fills[set] += 1;
    this.zeroAt[set * this.ways + way] = this.fills[set];
    super.onFill(set, way, line, access);
  }

  override chooseVictim(set: i32, _access: Access): i32 {
    let victim = 0;
    let smallest = this.ceiling + 1;
    for (let left = this.ways, way = this.pointerOf(set); left > 0 && smallest > 0; left--, way = this.after(way)) {
      const count = this.countOf(set, way);
      if (count >= smallest || this.isLocked(set, way)) continue;
      smallest = count;
      victim = way;
    }
    return victim;
  }

  /** The pointer, and the count of each way. */
  override describe(set: i32, numbers: List<f64>): void {
    super.describe(set, numbers);
    for (let way = 0; way < this.ways; way++) numbers.push(this.countOf(set, way));
  }

  private countOf(set: i32, way: i32): i32 {
    return max<i64>(0, this.zeroAt[set * this.ways + way] - this.fills[set]) as i32;
  }
}
