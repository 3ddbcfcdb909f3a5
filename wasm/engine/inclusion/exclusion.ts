import { NO_SLOT } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { Block } from '../base/block';
import { CacheSpec } from '../cache/spec';
import { current } from '../core/access';
import { CachesAbove } from './caches-above';

/** The part of an exclusive cache that decides whether a line belongs here or above. */
export class Exclusion {
  /** In a semi-exclusive cache, a line stays while another core than its evictor has it above. */
  readonly keepsSharedLines: bool;
  /** The core that evicted each slot's line. */
  private readonly evictors: Block<u8>;

  constructor(
    spec: CacheSpec,
    readonly above: CachesAbove,
  ) {
    this.keepsSharedLines = spec.is(CacheTrait.SemiExclusive);
    this.evictors = Block.of<u8>(spec.slots);
  }

  /** Whether a request takes its line up and out of this cache. A record that comes straight here has no cache above. */
  movesUp(kind: Operation, slot: i32): bool {
    const staysForOthers = this.keepsSharedLines && slot != NO_SLOT && (this.evictors[slot] as i32) != current.core;
    if (kind == Operation.Write || staysForOthers) return false;
    return this.above.anyIs(kind == Operation.Fetch ? CacheTrait.HoldsInstructions : CacheTrait.HoldsData);
  }

  noteFill(slot: i32): void {
    this.evictors[slot] = current.core as u8;
  }

  swap(first: i32, second: i32): void {
    this.evictors.swap(first, second);
  }
}
