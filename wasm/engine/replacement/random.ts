import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';
import { SeededRandom } from './seeded-random';

export class RandomChoice extends Policy {
  private readonly generator: SeededRandom;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.generator = new SeededRandom(spec.seed);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    return this.drawOtherThan(set, -1);
  }

  override nextVictim(set: i32, access: Access): i32 {
    const state = this.generator.state;
    const way = this.chooseVictim(set, access);
    this.generator.state = state;
    return way;
  }

  protected drawOtherThan(set: i32, spared: i32): i32 {
    let way: i32;
    do way = this.generator.below(this.ways);
    while (way == spared || this.isLocked(set, way));
    return way;
  }
}

export class NotMostRecentlyUsed extends RandomChoice {
  private readonly lastUsed: Block<i32>;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.lastUsed = Block.of<i32>(spec.sets);
  }

  override onHit(set: i32, way: i32, _access: Access): void {
    this.lastUsed[set] = way;
  }

  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.lastUsed[set] = way;
  }

  override chooseVictim(set: i32, _access: Access): i32 {
    const last = this.lastUsed[set];
    const isOnlyChoice = this.firstOpenFrom(set, this.after(last)) == last;
    return isOnlyChoice ? last : this.drawOtherThan(set, last);
  }

  /** The way that was used last. */
  override describe(set: i32, numbers: List<f64>): void {
    numbers.push(this.lastUsed[set]);
  }
}
