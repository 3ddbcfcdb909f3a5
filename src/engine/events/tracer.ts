import type { CacheView } from '../cache/cache-view';
import type { Domain } from '../coherence/domain';
import type { Bus, State } from '../coherence/protocol';
import type { Transaction } from '../coherence/transaction';
import type { RequestKind } from '../level';
import type { Outcome } from '../result';
import type { Loss } from './cache-observer';

export type PrefetchOutcome = 'fill' | 'buffer' | 'held' | 'held-above';

/** Hears every step of every access. A `line` is a row of its cache's `lines`. */
export interface Tracer {
  lookUp(cache: CacheView, kind: RequestKind, line: number, outcome: Outcome): void;
  fill(cache: CacheView, line: number, slot: number): void;
  /** Bytes that a write, or a victim from above, has changed. */
  store(cache: CacheView, high: number, low: number, size: number): void;
  evict(cache: CacheView, slot: number): void;
  lose(cache: CacheView, slot: number, loss: Loss): void;
  /** A line starts down from a cache. What it causes below comes before `arrived`. */
  send(cache: CacheView, high: number, low: number, size: number, why: 'write-back' | 'snoop' | 'victim'): void;
  arrived(): void;
  memory(kind: RequestKind, high: number, low: number, size: number): void;

  /** A line is about to move between its set and the victim cache. */
  setAside(cache: CacheView, slot: number): void;
  recall(cache: CacheView, slot: number): void;
  /** Sub-blocks have become valid. */
  validate(cache: CacheView, high: number, low: number, size: number): void;
  /** A prefetch starts. What it causes comes before `endAside`. */
  prefetch(cache: CacheView, high: number, low: number, outcome: PrefetchOutcome): void;
  buffer(cache: CacheView, high: number, low: number, event: 'filled' | 'taken' | 'dropped'): void;
  /** A page walk starts. What it causes comes before `endAside`. */
  walk(high: number, low: number): void;
  endAside(): void;

  /** An access of a machine with coherence starts. */
  begin(transaction: Transaction): void;
  request(request: Bus, transaction: Transaction): void;
  probe(holder: Domain, request: Bus, transaction: Transaction): void;
  /** `holder` has offered its copy. `transfer` follows if the copy is needed. */
  supply(holder: Domain, transaction: Transaction): void;
  transfer(supplier: Domain, transaction: Transaction): void;
  stateChange(domain: Domain, entry: number, from: State, to: State): void;
}
