import type { Bus, State } from '../codes/coherence';
import type { BufferEvent, Loss, PrefetchOutcome, SendCause } from '../codes/events';
import type { Cache } from '../cache';
import type { Domain } from '../coherence/coherence';
import type { RequestKind } from '../request';
import type { Outcome } from '../result';

/** One core's request for the line that starts at an address. */
export interface Transaction {
  core: number;
  high: number;
  low: number;
}

/** Hears every step of every access. A `line` is a row of its cache's `lines`. */
export interface Tracer {
  lookUp(cache: Cache, kind: RequestKind, line: number, outcome: Outcome): void;
  fill(cache: Cache, line: number, slot: number): void;
  /** Bytes that a write, or a victim from above, has changed. */
  store(cache: Cache, high: number, low: number, size: number): void;
  evict(cache: Cache, slot: number): void;
  lose(cache: Cache, slot: number, loss: Loss): void;
  /** A line starts down from a cache. What it causes below comes before `arrived`. */
  send(cache: Cache, high: number, low: number, size: number, cause: SendCause): void;
  arrived(): void;
  memory(kind: RequestKind, high: number, low: number, size: number): void;

  /** A line is about to move between its set and the victim cache. */
  setAside(cache: Cache, slot: number): void;
  recall(cache: Cache, slot: number): void;
  /** Sub-blocks have become valid. */
  validate(cache: Cache, high: number, low: number, size: number): void;
  /** A prefetch starts. What it causes comes before `endAside`. */
  prefetch(cache: Cache, high: number, low: number, outcome: PrefetchOutcome): void;
  buffer(cache: Cache, high: number, low: number, event: BufferEvent): void;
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
  stateChange(domain: Domain, high: number, low: number, from: State, to: State): void;
}
