import type { Cache } from './cache/cache';
import type { Domain } from './coherence/domain';
import type { Transaction } from './coherence/interconnect';
import type { Bus, State } from './coherence/protocol';
import type { RequestKind } from './level';
import type { Outcome } from './result';

/** Why a line left a cache other than by its own eviction. */
export type Loss = 'coherence' | 'inclusion' | 'moved-up' | 'superseded' | 'invalidated' | 'read-only';

export type PrefetchFate = 'fill' | 'buffer' | 'held' | 'held-above';

/** Hears every step of every access. A `line` is a row of its cache's `lines`. */
export interface Tracer {
  lookUp(cache: Cache, kind: RequestKind, line: number, outcome: Outcome): void;
  fill(cache: Cache, line: number, slot: number): void;
  /** Bytes that a write, or a victim from above, has changed. */
  store(cache: Cache, high: number, low: number, size: number): void;
  evict(cache: Cache, slot: number): void;
  lose(cache: Cache, slot: number, loss: Loss): void;
  /** A line starts down from a cache. What it causes below comes before `arrived`. */
  send(cache: Cache, high: number, low: number, size: number, why: 'write-back' | 'snoop' | 'victim'): void;
  arrived(): void;
  memory(kind: RequestKind, high: number, low: number, size: number): void;

  /** A line is about to move between its set and the victim cache. */
  setAside(cache: Cache, slot: number): void;
  recall(cache: Cache, slot: number): void;
  /** Sub-blocks have become valid. */
  validate(cache: Cache, high: number, low: number, size: number): void;
  /** A prefetch starts. What it causes comes before `endAside`. */
  prefetch(cache: Cache, high: number, low: number, fate: PrefetchFate): void;
  buffer(cache: Cache, high: number, low: number, event: 'filled' | 'taken' | 'dropped'): void;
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
