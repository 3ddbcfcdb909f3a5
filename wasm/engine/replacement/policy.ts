import { CacheTrait } from '../../../src/engine/codes/settings';
import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { anyCacheIs } from '../base/traits';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';

/** The cache fills invalid ways itself, and asks a policy only about full sets. */
export abstract class Policy {
  protected readonly ways: i32;

  /** A locked way must not be chosen. Every full set has one that may be. */
  constructor(
    spec: CacheSpec,
    protected readonly locks: LockedWays | null,
  ) {
    this.ways = spec.ways;
  }

  /** Comes first in every demand access, hit or miss. */
  onAccess(_line: Line, _access: Access): void {}
  onHit(_set: i32, _way: i32, _access: Access): void {}
  onFill(_set: i32, _way: i32, _line: Line, _access: Access): void {}
  onInvalidate(_set: i32, _way: i32): void {}
  abstract chooseVictim(set: i32, access: Access): i32;

  /** The victim if the next access misses in a set. A policy that choosing would change overrides this. */
  nextVictim(set: i32, access: Access): i32 {
    return this.chooseVictim(set, access);
  }

  /** A flush writes the ways of a set back in the order of these, and of equal ones the lowest way first. */
  ageStamp(_set: i32, _way: i32): u64 {
    return 0;
  }

  /** Adds the numbers that the policy's definition puts into words. */
  describe(_set: i32, _numbers: List<f64>): void {}

  @inline
  protected get hasLocks(): bool {
    return anyCacheIs(CacheTrait.HasLocks) && this.locks != null;
  }

  protected isLocked(set: i32, way: i32): bool {
    const locks = anyCacheIs(CacheTrait.HasLocks) ? this.locks : null;
    return locks != null && locks.has(set * this.ways + way);
  }

  /** The first way from `way` on, round the set, that is not locked. */
  protected firstOpenFrom(set: i32, way: i32): i32 {
    let open = way;
    while (this.isLocked(set, open)) open = this.after(open);
    return open;
  }

  protected after(way: i32): i32 {
    return way + 1 == this.ways ? 0 : way + 1;
  }
}

export function describeAll<T extends number>(values: Block<T>, from: i32, to: i32, numbers: List<f64>): void {
  for (let index = from; index < to; index++) numbers.push(values[index] as f64);
}
