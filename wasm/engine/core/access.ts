import { MachineTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { joinHalves } from '../base/address';
import { checkFits, CURRENT_ACCESS_AT } from '../base/fixed-state';
import { machineIs } from '../base/traits';
import { instructionHalf } from '../host/host';

const NO_CACHE = -1;

/** The very access that a policy is being told of. */
@unmanaged
export class Access {
  /** As this cache was asked: a write miss above is a read here, and a write-back is a write. */
  kind: Operation = Operation.Read;
  core: i32 = 0;
  /** The index in the batch of the record that caused it. */
  record: i32 = 0;
  /** How many hits it stands for, of which it is the last. */
  count: i32 = 1;
  /** How many prefetches are under way, one inside another. */
  prefetchDepth: i32 = 0;
  isPageWalk: bool = false;

  /** Zero if the trace does not say. */
  get instruction(): u64 {
    return joinHalves(instructionHalf(this.record, true), instructionHalf(this.record, false));
  }
}

/** The access that a core is making, for the parts of the engine that need more than the request in hand. */
@unmanaged
class CurrentAccess extends Access {
  /** The record's bytes or, during a page walk, those of the page table's entry. */
  address: u64 = 0;
  size: i32 = 0;
  /** The index of the cache that the record went to, or none during a page walk, a flush or an invalidate. */
  firstCache: i32 = NO_CACHE;
  /** `Note`s. */
  notes: i32 = 0;
  hitChance: f64 = 1;
  /** Whether the record is a read that triggers no prefetch. */
  isQuiet: bool = false;
  hasTracer: bool = false;

  @inline
  get isTraced(): bool {
    return machineIs(MachineTrait.Watched) && this.hasTracer;
  }

  /** As a policy is to see it. Requests nest, so each call to a policy names its kind again. */
  @inline
  ofKind(kind: Operation): Access {
    this.kind = kind;
    return this;
  }

  @inline
  beginRecord(record: i32, core: i32, isQuiet: bool): void {
    this.record = record;
    this.core = core;
    this.isQuiet = isQuiet;
    this.firstCache = NO_CACHE;
    this.notes = 0;
    this.hitChance = 1;
  }
}

export const current = changetype<CurrentAccess>(CURRENT_ACCESS_AT);
checkFits<CurrentAccess>();
current.count = 1;
