import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { describeAll, Policy } from './policy';

const enum Direction {
  Left,
  Right,
}

const MOST_NODES_SHOWN = 64;

/** A binary tree over the ways, numbered like a heap from 1. It spans the next power of two. */
export class TreePseudoLru extends Policy {
  private readonly leaves: i32;
  private readonly bits: Block<u8>;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    const leaves = 1 << (32 - clz(spec.ways - 1));
    this.leaves = leaves;
    this.bits = Block.of<u8>(spec.sets * leaves);
  }

  override onHit(set: i32, way: i32, _access: Access): void {
    const root = set * this.leaves;
    const bits = this.bits;
    // Each bit on the path leads to the other child.
    for (let node = this.leaves + way; node > 1; node >>= 1) bits[root + (node >> 1)] = (~node & 1) as u8;
  }

  override onFill(set: i32, way: i32, _line: Line, access: Access): void {
    this.onHit(set, way, access);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    let way = 0;
    for (let node = 1, span = this.leaves >> 1; span > 0; span >>= 1) {
      const bit = this.bits[set * this.leaves + node] as i32;
      const goesRight = this.hasLocks
        ? i32(this.goesRightOfLocks(set, way, span, bit))
        : bit & i32(way + span < this.ways);
      way += span * goesRight;
      node = 2 * node + goesRight;
    }
    return way;
  }

  /** The bits, from the root. */
  override describe(set: i32, numbers: List<f64>): void {
    describeAll(this.bits, set * this.leaves + 1, set * this.leaves + min(this.leaves, MOST_NODES_SHOWN), numbers);
  }

  /** A half whose ways are all locked is passed by. */
  private goesRightOfLocks(set: i32, way: i32, span: i32, bit: Direction): bool {
    return bit == Direction.Right ? this.hasOpenWay(set, way + span, span) : !this.hasOpenWay(set, way, span);
  }

  private hasOpenWay(set: i32, from: i32, count: i32): bool {
    const end = min(from + count, this.ways);
    let way = from;
    while (way < end && this.isLocked(set, way)) way++;
    return way < end;
  }
}
