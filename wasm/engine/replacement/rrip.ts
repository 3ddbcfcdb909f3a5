import { Width } from '../../../src/engine/codes/settings';
import { BitSets, NO_MEMBER } from '../base/bit-sets';
import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';
import { SeededRandom } from './seeded-random';

/** How soon a line is expected to be used again. */
const enum Prediction {
  Near = 0,
  Long = 2,
  Distant = 3,
  Count,
}

const FILLS_PER_LONG_ONE = 32;
const SELECTOR_MIDDLE = 1 << (Width.SelectorBits - 1);
const LEADERS_OF_EACH = 32;

/** A set's place in its group. Every other set follows. */
const enum Leader {
  Static,
  Bimodal,
}

/**
 * Re-reference interval prediction, in two bits a line. Ageing a set only adds to the set's age. A way keeps the age at
 * which its prediction was zero, and the ways with equal predictions form a group, so a wide set is never searched.
 */
export class StaticRrip extends Policy {
  /** By set. */
  private readonly ages: Block<i32>;
  /** By slot. */
  private readonly zeroAt: Block<i32>;
  /** A locked way is in none. */
  private readonly groups: BitSets;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.ages = Block.of<i32>(spec.sets);
    this.zeroAt = Block.of<i32>(spec.slots);
    this.groups = new BitSets(spec.sets * Prediction.Count, spec.ways);
  }

  override onHit(set: i32, way: i32, _access: Access): void {
    if (this.zeroAt[set * this.ways + way] != this.ages[set]) this.predict(set, way, Prediction.Near);
  }

  override onFill(set: i32, way: i32, _line: Line, _access: Access): void {
    this.predict(set, way, this.predictFill(set));
  }

  chooseVictim(set: i32, _access: Access): i32 {
    let way: i32;
    while ((way = this.groups.lowest(groupOf(set, this.ages[set] - Prediction.Distant))) == NO_MEMBER)
      this.ages[set] += 1;
    return way;
  }

  override nextVictim(set: i32, access: Access): i32 {
    const age = this.ages[set];
    const way = this.chooseVictim(set, access);
    this.ages[set] = age;
    return way;
  }

  /** The prediction of each way. */
  override describe(set: i32, numbers: List<f64>): void {
    for (let slot = set * this.ways; slot < (set + 1) * this.ways; slot++)
      numbers.push(min<u32>(Prediction.Distant, this.ages[set] - this.zeroAt[slot]));
  }

  protected predictFill(_set: i32): Prediction {
    return Prediction.Long;
  }

  private predict(set: i32, way: i32, prediction: Prediction): void {
    const slot = set * this.ways + way;
    this.groups.remove(groupOf(set, this.zeroAt[slot]), way);
    this.zeroAt[slot] = this.ages[set] - prediction;
    if (!this.isLocked(set, way)) this.groups.add(groupOf(set, this.zeroAt[slot]), way);
  }
}

function groupOf(set: i32, zeroAt: i32): i32 {
  return set * Prediction.Count + (zeroAt & (Prediction.Count - 1));
}

export class BimodalRrip extends StaticRrip {
  private readonly generator: SeededRandom;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.generator = new SeededRandom(spec.seed);
  }

  protected override predictFill(_set: i32): Prediction {
    return this.generator.below(FILLS_PER_LONG_ONE) == 0 ? Prediction.Long : Prediction.Distant;
  }
}

/** Set duelling: a few sets keep to each of the two policies, and the rest copy the one that fills less. */
export class DynamicRrip extends BimodalRrip {
  private readonly setsPerGroup: i32;
  /** Rises with the static leaders' fills, and falls with the bimodal ones'. */
  private selector: i32 = SELECTOR_MIDDLE - 1;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.setsPerGroup = max(4, spec.sets / LEADERS_OF_EACH);
  }

  /** Whether the set leads, whether it is bimodal, and the prediction of each way. */
  override describe(set: i32, numbers: List<f64>): void {
    numbers.push(i32(set % this.setsPerGroup <= Leader.Bimodal));
    numbers.push(i32(this.isBimodal(set)));
    super.describe(set, numbers);
  }

  protected override predictFill(set: i32): Prediction {
    const place = set % this.setsPerGroup;
    if (place == Leader.Static) this.selector = min(2 * SELECTOR_MIDDLE - 1, this.selector + 1);
    if (place == Leader.Bimodal) this.selector = max(0, this.selector - 1);
    return this.isBimodal(set) ? super.predictFill(set) : Prediction.Long;
  }

  private isBimodal(set: i32): bool {
    const place = set % this.setsPerGroup;
    return place > Leader.Bimodal ? this.selector >= SELECTOR_MIDDLE : place == Leader.Bimodal;
  }
}
