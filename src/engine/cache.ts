import type { Engine } from './bridge/engine';
import type { Pointer } from './bridge/exports';
import { EngineLines } from './bridge/lines';
import { Counter } from './codes/counters';
import { HistoryField } from './codes/events';
import type { Domain } from './coherence/coherence';
import type { CacheView, Lines } from './events/cache-view';
import type { CacheSpec } from './machine';
import { prefetcherNamed } from './prefetch';
import type { PrefetcherTable } from './prefetch/prefetcher';
import { policyNamed } from './replacement';
import type { HostedPolicies } from './replacement/hosted-policies';
import type { SetState } from './replacement/policy';
import { SetIndex } from './set-index';
import { instanceFor } from './topology';

export interface CachePlace {
  spec: CacheSpec;
  /** The position of `spec` in `cachesAndTlbs`. */
  index: number;
  /** The first of the cores that this instance serves. */
  firstCore: number;
  /** Null for a TLB, and for a cache that all cores share. */
  domain: Domain | null;
}

/**
 * A view of one instance of a cache or TLB in the engine, where wasm/engine/cache has its rules. Way `w` of set `s` is
 * slot `s * ways + w`, and the slots of a victim cache come after those. A `line` is a row of `lines`, or zero for none.
 */
export class Cache implements CacheView {
  readonly spec: CacheSpec;
  readonly index: number;
  readonly instance: number;
  readonly firstCore: number;
  readonly domain: Domain | null;
  readonly lines: Lines;
  readonly setIndex: SetIndex;

  constructor(
    private readonly engine: Engine,
    private readonly hosted: HostedPolicies,
    /** Among all instances of all caches and TLBs. */
    readonly id: number,
    readonly pointer: Pointer,
    { spec, index, firstCore, domain }: CachePlace,
  ) {
    this.spec = spec;
    this.index = index;
    this.instance = instanceFor(spec, firstCore);
    this.firstCore = firstCore;
    this.domain = domain;
    this.lines = new EngineLines(engine);
    this.setIndex = new SetIndex(spec);
  }

  get counters(): Float64Array {
    return this.engine.floatsAt(this.engine.wasm.cacheCountersAt(this.pointer), Counter.Count);
  }

  /** Prefetches that have been neither used nor lost. */
  get residentPrefetches(): number {
    return this.engine.wasm.residentPrefetches(this.pointer);
  }

  /** Oldest first. */
  get victimSlots(): number[] {
    return this.engine.numbers(this.engine.wasm.describeVictims(this.pointer));
  }

  /** Lines that have been prefetched so far will count as neither useful nor unused. */
  stopCountingResidents(): void {
    this.engine.wasm.stopCountingResidents(this.pointer);
  }

  /** The line that holds an address, if the engine has met it. */
  lineAt(high: number, low: number): number {
    return this.engine.wasm.lineAt(this.pointer, high, low);
  }

  /** `NO_SLOT` for a line that is not here. */
  slotOf(line: number): number {
    return this.engine.wasm.slotOf(this.pointer, line);
  }

  slotAt(high: number, low: number): number {
    return this.slotOf(this.lineAt(high, low));
  }

  lineIn(slot: number): number {
    return this.engine.wasm.lineIn(this.pointer, slot);
  }

  isInVictimCache(slot: number): boolean {
    return slot >= this.spec.sets * this.spec.ways;
  }

  isDirty(slot: number): boolean {
    return this.engine.wasm.isDirty(this.pointer, slot) !== 0;
  }

  isLocked(slot: number): boolean {
    return this.engine.wasm.isLocked(this.engine.wasm.locksOf(this.pointer), slot) !== 0;
  }

  isUnusedPrefetch(slot: number): boolean {
    return this.engine.wasm.isUnusedPrefetch(this.pointer, slot) !== 0;
  }

  /** A bit for each sub-block. */
  subblocksIn(slot: number): { valid: number; dirty: number } {
    const { wasm } = this.engine;
    return { valid: wasm.validSubblocks(this.pointer, slot), dirty: wasm.dirtySubblocks(this.pointer, slot) };
  }

  /** A line in a stream buffer counts. */
  holdsAny(high: number, low: number, size: number): boolean {
    return this.engine.wasm.holdsAny(this.pointer, high, low, size) !== 0;
  }

  /** Whether every byte of a range within one line is valid here. */
  holdsAll(high: number, low: number, size: number): boolean {
    return this.engine.wasm.holdsAll(this.pointer, high, low, size) !== 0;
  }

  /** A line's `HistoryField`s, if this cache keeps them. */
  historyOf(line: number): number[] | undefined {
    const pointer = this.engine.wasm.historyAt(this.pointer, line);
    return pointer === 0 ? undefined : [...this.engine.integersAt(pointer, HistoryField.Count)];
  }

  /** The way that a miss in a set would fill, if that can be told. */
  nextVictim(set: number): number | undefined {
    const { ways } = this.spec;
    for (let way = 0; way < ways; way++) if (this.lineIn(set * ways + way) === 0) return way;
    const policy = this.hosted.of(this.id);
    return policy ? this.hosted.nextVictim(policy, set) : this.engine.wasm.nextVictim(this.pointer, set);
  }

  describePolicy(set: number): SetState | undefined {
    const definition = policyNamed(this.spec.replacement);
    if (definition.code === undefined) return this.hosted.of(this.id)?.describe?.(set);
    return definition.describe?.(
      this.engine.numbers(this.engine.wasm.describePolicy(this.pointer, set)),
      this.spec.ways,
    );
  }

  /** What its prefetcher has learnt, most recent first, in at most `rows` rows. */
  describePrefetcher(rows: number): PrefetcherTable | undefined {
    const definition = this.spec.prefetch && prefetcherNamed(this.spec.prefetch.kind);
    return definition?.describe?.(this.engine.numbers(this.engine.wasm.describePrefetcher(this.pointer, rows)));
  }
}
