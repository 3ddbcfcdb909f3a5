import { distanceBetween } from '../../base/address';
import { Operation } from '../../trace/records';
import type { Tracer } from '../events/tracer';
import type { RequestKind } from '../level';
import type { Access } from '../replacement/policy';
import type { CurrentRecord } from './current-record';

export const NO_CACHE = -1;

/** The access that a core is making, for the parts of the engine that need more than the request in hand. */
export class CurrentAccess implements Access {
  kind: RequestKind = Operation.Read;
  readonly count = 1;
  core = 0;
  /** The record's bytes or, during a page walk, those of the page table's entry. */
  high = 0;
  low = 0;
  size = 0;
  /** The index of the cache that the record went to, or none during a page walk, a flush or an invalidate. */
  firstCache = NO_CACHE;
  /** How many prefetches are under way, one inside another. */
  prefetchDepth = 0;
  isPageWalk = false;
  /** Whether the record is a read that triggers no prefetch. */
  isQuiet = false;
  /** `Note`s. */
  notes = 0;
  /** In an array, because a field would box it. */
  readonly hitChance = Float64Array.of(1);
  tracer: Tracer | null = null;

  constructor(readonly record: CurrentRecord) {}

  get isPrefetch(): boolean {
    return this.prefetchDepth > 0;
  }

  get instructionHigh(): number {
    return this.record.findInstruction() ? this.record.instruction.high : 0;
  }

  get instructionLow(): number {
    return this.record.findInstruction() ? this.record.instruction.low : 0;
  }

  /** As a policy is to see it. Requests nest, so each call to a policy names its kind again. */
  as(kind: RequestKind): Access {
    this.kind = kind;
    return this;
  }

  beginRecord(core: number, isQuiet: boolean): void {
    this.core = core;
    this.isQuiet = isQuiet;
    this.firstCache = NO_CACHE;
    this.notes = 0;
    this.hitChance[0] = 1;
  }

  setBytes(high: number, low: number, size: number): void {
    this.high = high;
    this.low = low;
    this.size = size;
  }

  /** How far the access starts after an address. */
  offsetFrom(high: number, low: number): number {
    return distanceBetween(high, low, this.high, this.low);
  }
}
