import type { Snapshot, Stateful } from '../../base/snapshot';
import { Operation } from '../../trace/records';
import { swapAt } from '../cache/subblocks';
import { NO_SLOT } from '../cache/tag-store';
import type { CurrentAccess } from '../core/current-access';
import type { RequestKind } from '../level';
import type { CacheSpec } from '../machine';
import type { CachesAbove } from './caches-above';

/** The part of an exclusive cache that decides whether a line belongs here or above. */
export class Exclusion implements Stateful {
  /** In a semi-exclusive cache, the core that evicted each slot's line. */
  private readonly evictors: Uint8Array | null;

  constructor(
    { inclusion, sets, ways, victim }: CacheSpec,
    readonly above: CachesAbove,
    private readonly current: CurrentAccess,
  ) {
    this.evictors = inclusion === 'semi-exclusive' ? new Uint8Array(sets * ways + victim) : null;
  }

  /** Whether a line may stay here while another core than its evictor has it above. */
  get keepsSharedLines(): boolean {
    return this.evictors !== null;
  }

  /** Whether a request takes its line up and out of this cache. A record that comes straight here has no cache above. */
  movesUp(kind: RequestKind, slot: number): boolean {
    const staysForOthers = slot !== NO_SLOT && this.evictors !== null && this.evictors[slot] !== this.current.core;
    if (kind === Operation.Write || staysForOthers) return false;
    return this.above.serves(kind === Operation.Fetch ? 'instructions' : 'data');
  }

  noteFill(slot: number): void {
    if (this.evictors !== null) this.evictors[slot] = this.current.core;
  }

  swap(first: number, second: number): void {
    if (this.evictors !== null) swapAt(this.evictors, first, second);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.evictors);
  }
}
