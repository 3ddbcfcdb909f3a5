import type { Stateful } from '../../base/snapshot';
import type { RequestKind } from '../level';
import type { CacheSpec, PrefetchSpec } from '../machine';

/** A demand access that has just been served. */
export interface Demand {
  kind: RequestKind;
  high: number;
  low: number;
  isMiss: boolean;
  /** Whether it hit only what a prefetch had brought and nothing had used yet. */
  isFirstUse: boolean;
  /** Whether it is where its record starts, and not a later line of it, a page walk or a request from above. */
  isRecords: boolean;
  isFromAbove: boolean;
  core: number;
  /** Zero if the trace does not say. */
  instructionHigh: number;
  instructionLow: number;
}

export interface PrefetchTarget {
  /** Prefetches the sub-block that is `offset` bytes, forwards or backwards, from an address. */
  intoWays(high: number, low: number, offset: number): void;
  /** Reads a line for the prefetcher's own buffers. Returns false if it may not. */
  intoBuffer(high: number, low: number): boolean;
  /** A buffered line has gone without being used. */
  noteUnused(high: number, low: number, isCounted: boolean): void;
}

/** Lines that a prefetcher keeps beside the cache. Each is named by its first byte. */
export interface Buffers {
  /** A line counts as held from the start of its fetch, and can be supplied only from its end. */
  holds(high: number, low: number): boolean;
  canSupply(high: number, low: number): boolean;
  /** Removes a line for the cache to use. Returns whether it was fetched since counting began. */
  take(high: number, low: number): boolean;
  drop(high: number, low: number): void;
  dropAll(): void;
  /** Those fetched since counting began. */
  countResident(): number;
  stopCountingResidents(): void;
}

export interface Prefetcher extends Stateful {
  readonly buffers?: Buffers;
  afterDemand(demand: Demand): void;
  /** What it has learnt, most recent first, in at most `rows` rows. */
  describe?(rows: number): { header: string[]; rows: string[][] };
}

export type PrefetchSettings = Omit<PrefetchSpec, 'kind'>;

export interface PrefetcherDefinition {
  name: string;
  /** Completes "Prefetches …". */
  fetches: string;
  /** The keys that it reads, with their defaults. */
  defaults: Partial<PrefetchSettings>;
  needsInstructions?: boolean;
  /** Whether it does nothing on a hit that is no first use. The engine may then leave such hits out. */
  ignoresPlainHits?(settings: PrefetchSettings): boolean;
  /** Its settings in a few words. */
  summary(settings: PrefetchSettings): string;
  /** The bits of its tables and buffers. */
  bits?(settings: PrefetchSettings, cache: CacheSpec, addressBits: number): number;
  create(settings: PrefetchSettings, cache: CacheSpec, target: PrefetchTarget): Prefetcher;
}
