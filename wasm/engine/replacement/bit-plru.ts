import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { describeAll, Policy } from './policy';

/** A locked way counts as one whose bit is always set. */
export class BitPseudoLru extends Policy {
  private readonly bits: Block<u8>;
  /** By set: every way below this has its bit set. It spares a wide set a search from its start. */
  private readonly searchFrom: Block<i32>;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.bits = Block.of<u8>(spec.slots);
    this.searchFrom = Block.of<i32>(spec.sets);
  }

  override onHit(set: i32, way: i32, _access: Access): void {
    const first = set * this.ways;
    if (this.bits[first + way] == 1) return;
    this.bits[first + way] = 1;
    if (this.lowestClear(set) >= 0) return;
    for (let other = 0; other < this.ways; other++) this.bits[first + other] = u8(other == way);
    this.searchFrom[set] = 0;
  }

  override onFill(set: i32, way: i32, _line: Line, access: Access): void {
    this.bits[set * this.ways + way] = 0;
    this.onHit(set, way, access);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    const way = this.lowestClear(set);
    return way >= 0 ? way : this.firstOpenFrom(set, 0);
  }

  /** The bit of each way. */
  override describe(set: i32, numbers: List<f64>): void {
    describeAll(this.bits, set * this.ways, (set + 1) * this.ways, numbers);
  }

  private lowestClear(set: i32): i32 {
    for (let way = this.searchFrom[set]; way < this.ways; way++) {
      if (this.bits[set * this.ways + way] == 0 && !this.isLocked(set, way)) return way;
      if (this.locks == null) this.searchFrom[set] = way + 1;
    }
    return -1;
  }
}
