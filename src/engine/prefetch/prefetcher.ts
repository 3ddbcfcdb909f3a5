import type { PrefetcherCode } from '../codes/settings';
import type { CacheSpec, PrefetchSpec } from '../machine';

export interface PrefetcherTable {
  header: string[];
  rows: string[][];
}

export type PrefetchSettings = Omit<PrefetchSpec, 'kind'>;

/** What is known of a prefetcher outside wasm/engine/prefetch, which has its rules. */
export interface PrefetcherDefinition {
  name: string;
  code: PrefetcherCode;
  /** Completes "Prefetches …". */
  fetches: string;
  /** The keys that it reads, with their defaults. */
  defaults: Partial<PrefetchSettings>;
  /** Whether it does nothing on a hit that is no first use. The engine may then leave such hits out. */
  ignoresPlainHits?(settings: PrefetchSettings): boolean;
  /** Its settings in a few words. */
  summary(settings: PrefetchSettings): string;
  /** The bits of its tables and buffers. */
  bits?(settings: PrefetchSettings, cache: CacheSpec, addressBits: number): number;
  /** Puts the numbers that its `describe` gives into words. */
  describe?(numbers: number[]): PrefetcherTable;
}
