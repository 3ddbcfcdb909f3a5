import { forEachLine, highAfter } from '../../base/address';
import { sum } from '../../base/words';
import { Operation } from '../../trace/records';
import type { CacheWiring } from '../cache/cache';
import type { Clock } from '../clock';
import { NO_SLOT } from '../cache/tag-store';
import { Counter } from '../counters';
import type { EquippedCache, Surroundings } from '../equipped-cache';
import type { RequestKind } from '../level';
import type { PrefetchSpec } from '../machine';
import { Note } from '../result';
import { countParts, type Parts, swapAt } from '../cache/subblocks';
import { prefetcherNamed } from '.';
import type { Demand, Prefetcher, PrefetchTarget } from './prefetcher';
import { Twin } from './baseline';

/** A demand access, as its cache found it. */
export interface LookUp {
  kind: RequestKind;
  high: number;
  low: number;
  line: number;
  set: number;
  slot: number;
  parts: Parts;
  /** Whether a miss would bring the line in. */
  allocates: boolean;
  isHit: boolean;
  isBuffered: boolean;
}

/** Runs one cache's prefetcher, and keeps the account of what became of each prefetch. */
export class PrefetchUnit implements PrefetchTarget {
  readonly prefetcher: Prefetcher;
  readonly twin: Twin;
  /** By slot: the parts that a prefetch brought and nothing has used, and of those the ones that counting has seen. */
  readonly untouched: Int32Array;
  private readonly counted: Int32Array;
  private readonly clock: Clock;
  private readonly demand: Demand = {
    kind: Operation.Read,
    high: 0,
    low: 0,
    isMiss: false,
    isFirstUse: false,
    isRecords: false,
    isFromAbove: false,
    core: 0,
    instructionHigh: 0,
    instructionLow: 0,
  };
  /** What its prefetches are below. */
  private kind: RequestKind = Operation.Read;
  private readonly isFirst: boolean;

  constructor(
    private readonly cache: EquippedCache,
    spec: PrefetchSpec,
    wiring: CacheWiring,
    private readonly surroundings: Surroundings,
  ) {
    this.prefetcher = prefetcherNamed(spec.kind).create(spec, cache.spec, this);
    this.twin = new Twin(wiring);
    this.untouched = new Int32Array(cache.contents.slots.length);
    this.counted = new Int32Array(cache.contents.slots.length);
    this.clock = wiring.clock;
    this.isFirst = wiring.isFirst;
  }

  /** Fills that have been neither used nor lost. */
  countResident(): number {
    return sum(this.counted.map(countParts)) + (this.prefetcher.buffers?.countResident() ?? 0);
  }

  stopCountingResidents(): void {
    this.counted.fill(0);
    this.prefetcher.buffers?.stopCountingResidents();
  }

  /** Returns whether a buffer had the line, which is now the cache's. */
  takeBuffered(high: number, low: number): boolean {
    const { cache } = this;
    const { buffers } = this.prefetcher;
    if (!buffers?.holds(high, low)) return false;
    if (buffers.take(high, low)) cache.counters[Counter.UsefulPrefetches]++;
    cache.tracer?.buffer(cache, high, low, 'taken');
    cache.noteDepartureOf(high, low);
    return true;
  }

  noteDemand({ kind, high, low, line, set, slot, parts, allocates, isHit, isBuffered }: LookUp): void {
    const { cache, demand, untouched, counted } = this;
    const { current } = this.surroundings;
    const isFirstUse = isBuffered || (isHit && (untouched[slot] & parts) === parts);
    if (slot !== NO_SLOT) {
      cache.counters[Counter.UsefulPrefetches] += countParts(counted[slot] & parts);
      untouched[slot] &= ~parts;
      counted[slot] &= ~parts;
    }
    const wouldHit = this.twin.access(line, set, parts, allocates);
    if (wouldHit !== isHit) cache.counters[isHit ? Counter.PreventedMisses : Counter.CausedMisses]++;
    if (wouldHit && !isHit) cache.note(Note.CausedByPrefetch);
    if (isFirstUse) cache.note(Note.Prefetched);

    demand.kind = kind;
    demand.high = high;
    demand.low = low;
    demand.isMiss = !isHit;
    demand.isFirstUse = isFirstUse;
    demand.isRecords = current.firstCache === cache.index && current.low === low;
    demand.isFromAbove = current.firstCache !== cache.index && !(current.isWalking && this.isFirst);
    // Another core's snoop or flush may be what brought a write here.
    const isOwnCore = current.core >= cache.firstCore && current.core < cache.firstCore + cache.spec.sharedBy;
    demand.core = isOwnCore ? current.core : cache.firstCore;
    demand.instructionHigh = current.instructionHigh;
    demand.instructionLow = current.instructionLow;
  }

  /** The access of the last `noteDemand` is done here. */
  afterDemand(): void {
    const { current, prefetches } = this.surroundings;
    if (current.isQuiet) return;
    if (prefetches === null) this.follow(this.demand);
    else prefetches.add(this, this.demand);
  }

  follow(demand: Demand): void {
    this.kind = demand.kind === Operation.Fetch ? Operation.Fetch : Operation.Read;
    const { current } = this.surroundings;
    const recordsCore = current.core;
    current.core = demand.core;
    this.prefetcher.afterDemand(demand);
    current.core = recordsCore;
  }

  intoWays(high: number, low: number, offset: number): void {
    const { cache } = this;
    const { subblock } = cache.spec;
    const [targetHigh, targetLow] = [highAfter(high, low, offset), (low + offset) & -subblock];
    this.begin(targetHigh, targetLow, subblock);
    cache.prefetchIntoWays(this.kind, targetHigh, targetLow);
    this.end();
  }

  intoBuffer(high: number, low: number): boolean {
    const { cache } = this;
    this.begin(high, low, cache.spec.line);
    const isFilled = cache.prefetchIntoBuffer(this.kind, high, low);
    if (isFilled) cache.counters[Counter.PrefetchFills]++;
    this.end();
    if (!isFilled) cache.noteDepartureOf(high, low);
    return isFilled;
  }

  noteUnused(high: number, low: number, isCounted: boolean): void {
    const { cache } = this;
    if (isCounted) cache.counters[Counter.UnusedPrefetches]++;
    cache.tracer?.buffer(cache, high, low, 'dropped');
    cache.noteDepartureOf(high, low);
  }

  noteFill(slot: number, parts: Parts): void {
    this.cache.counters[Counter.PrefetchFills]++;
    this.untouched[slot] |= parts;
    this.counted[slot] |= parts;
  }

  noteLeaving(slot: number): void {
    this.cache.counters[Counter.UnusedPrefetches] += countParts(this.counted[slot]);
    this.untouched[slot] = this.counted[slot] = 0;
  }

  swap(first: number, second: number): void {
    swapAt(this.untouched, first, second);
    swapAt(this.counted, first, second);
  }

  buffersAny(high: number, low: number, size: number): boolean {
    const { buffers } = this.prefetcher;
    let isHeld = false;
    if (buffers) forEachLine(high, low, size, this.cache.spec.line, (...line) => (isHeld ||= buffers.holds(...line)));
    return isHeld;
  }

  /** For a line that has been invalidated. */
  drop(high: number, low: number): void {
    this.prefetcher.buffers?.drop(high, low);
    this.twin.drop(this.cache.lines.find(high, low));
  }

  dropAll(): void {
    this.prefetcher.buffers?.dropAll();
    this.twin.dropAll();
  }

  private begin(high: number, low: number, size: number): void {
    const { cache } = this;
    cache.counters[Counter.PrefetchesIssued]++;
    this.surroundings.current.prefetchDepth++;
    this.clock.beginPrefetch(cache);
    cache.coherence?.begin(false, high, low, Math.min(size, cache.coherence.lineSize));
  }

  private end(): void {
    const { cache } = this;
    cache.tracer?.endAside();
    cache.coherence?.end();
    this.clock.endPrefetch();
    this.surroundings.current.prefetchDepth--;
  }
}
