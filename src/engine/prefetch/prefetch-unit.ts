import { forEachLine, highAfter } from '../../base/address';
import type { Snapshot, Stateful } from '../../base/snapshot';
import { Operation } from '../../trace/records';
import type { Contents, ContentsParts } from '../cache/contents';
import { type Parts, WHOLE_LINE } from '../cache/subblocks';
import { NO_SLOT } from '../cache/tag-store';
import { Counter } from '../counters';
import type { Clock } from '../events/clock';
import type { RequestKind } from '../level';
import type { PrefetchSpec } from '../machine';
import { ARRIVES_DIRTY, Note } from '../result';
import { prefetcherNamed } from '.';
import type { NoPrefetchBaseline } from './baseline';
import type { PrefetchedLines } from './prefetched-lines';
import type { Demand, Prefetcher, PrefetchTarget } from './prefetcher';
import type { PrefetchQueue } from './queue';

export interface PrefetchParts extends ContentsParts {
  contents: Contents;
  clock: Clock;
}

export interface PrefetchWiring {
  baseline: NoPrefetchBaseline;
  prefetched: PrefetchedLines;
  queue: PrefetchQueue | null;
  /** Whether records come straight to the cache. */
  isFirst: boolean;
}

/** Tells one cache's prefetcher of each demand access, and makes the prefetches that it asks for. */
export class PrefetchUnit implements PrefetchTarget, Stateful {
  readonly prefetcher: Prefetcher;
  readonly baseline: NoPrefetchBaseline;
  private readonly counters: Float64Array;
  private readonly needsInstructions: boolean;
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

  constructor(
    spec: PrefetchSpec,
    private readonly wiring: PrefetchWiring,
    private readonly parts: PrefetchParts,
  ) {
    const definition = prefetcherNamed(spec.kind);
    this.prefetcher = definition.create(spec, parts.cache.spec, this);
    this.needsInstructions = definition.needsInstructions ?? false;
    this.baseline = wiring.baseline;
    this.counters = parts.events.counters;
  }

  /** Fills that have been neither used nor lost. */
  countResident(): number {
    return this.wiring.prefetched.countResident() + (this.prefetcher.buffers?.countResident() ?? 0);
  }

  stopCountingResidents(): void {
    this.wiring.prefetched.stopCountingResidents();
    this.prefetcher.buffers?.stopCountingResidents();
  }

  /** Returns whether a buffer had the line, which is now the cache's. */
  takeBuffered(line: number): boolean {
    const { buffers } = this.prefetcher;
    if (buffers === undefined) return false;
    const { cache, current, coherence } = this.parts;
    const [high, low] = [cache.lines.highOf(line), cache.lines.lowOf(line)];
    if (!buffers.canSupply(high, low)) return false;
    if (buffers.take(high, low)) this.counters[Counter.UsefulPrefetches]++;
    current.tracer?.buffer(cache, high, low, 'taken');
    coherence?.noteDepartureAt(high, low);
    return true;
  }

  /** A demand access has been looked up. `allocates` says whether a miss would bring its line in. */
  // prettier-ignore
  noteDemand(
    kind: RequestKind, high: number, low: number, line: number, parts: Parts,
    allocates: boolean, isHit: boolean, isBuffered: boolean,
  ): void {
    const { demand } = this;
    const { cache, current, events } = this.parts;
    const { prefetched, isFirst } = this.wiring;
    const slot = cache.tags.slotOf(line);
    const isFirstUse = (slot !== NO_SLOT && prefetched.noteUse(slot, parts) && isHit) || isBuffered;
    const wouldHit = this.baseline.access(line, cache.setIndex.of(high, low), parts, allocates, current.as(kind));
    if (wouldHit !== isHit) this.counters[isHit ? Counter.PreventedMisses : Counter.CausedMisses]++;
    if (wouldHit && !isHit) events.note(Note.CausedByPrefetch);
    if (isFirstUse) events.note(Note.Prefetched);

    demand.kind = kind;
    demand.high = high;
    demand.low = low;
    demand.isMiss = !isHit;
    demand.isFirstUse = isFirstUse;
    demand.isRecords = current.firstCache === cache.index && current.low === low;
    demand.isFromAbove = current.firstCache !== cache.index && !(current.isPageWalk && isFirst);
    // Another core's snoop or flush may be what brought a write here.
    const isOwnCore = current.core >= cache.firstCore && current.core < cache.firstCore + cache.spec.sharedBy;
    demand.core = isOwnCore ? current.core : cache.firstCore;
    if (!this.needsInstructions) return;
    demand.instructionHigh = current.instructionHigh;
    demand.instructionLow = current.instructionLow;
  }

  /** The access of the last `noteDemand` is done in this cache. */
  afterDemand(): void {
    const { queue } = this.wiring;
    if (this.parts.current.isQuiet) return;
    if (queue === null) this.follow(this.demand);
    else queue.add(this, this.demand);
  }

  follow(demand: Demand): void {
    this.kind = demand.kind === Operation.Fetch ? Operation.Fetch : Operation.Read;
    const { current } = this.parts;
    const recordsCore = current.core;
    current.core = demand.core;
    this.prefetcher.afterDemand(demand);
    current.core = recordsCore;
  }

  intoWays(high: number, low: number, offset: number): void {
    const { subblock } = this.parts.cache.spec;
    const targetHigh = highAfter(high, low, offset);
    const targetLow = (low + offset) & -subblock;
    this.begin(targetHigh, targetLow, subblock);
    this.fillWay(targetHigh, targetLow);
    this.end();
  }

  intoBuffer(high: number, low: number): boolean {
    this.begin(high, low, this.parts.cache.spec.line);
    const isFilled = this.fillBuffer(high, low);
    this.end();
    if (!isFilled) this.parts.coherence?.noteDepartureAt(high, low);
    return isFilled;
  }

  noteUnused(high: number, low: number, isCounted: boolean): void {
    const { cache, current, coherence } = this.parts;
    if (isCounted) this.counters[Counter.UnusedPrefetches]++;
    current.tracer?.buffer(cache, high, low, 'dropped');
    coherence?.noteDepartureAt(high, low);
  }

  buffersAny(high: number, low: number, size: number): boolean {
    const { buffers } = this.prefetcher;
    if (buffers === undefined) return false;
    let isHeld = false;
    forEachLine(high, low, size, this.parts.cache.spec.line, (...line) => (isHeld ||= buffers.holds(...line)));
    return isHeld;
  }

  /** For a line that has been invalidated. */
  drop(high: number, low: number): void {
    this.prefetcher.buffers?.drop(high, low);
    this.baseline.drop(this.parts.cache.lines.find(high, low));
  }

  dropAll(): void {
    this.prefetcher.buffers?.dropAll();
    this.baseline.dropAll();
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.prefetcher, this.baseline, this.wiring.prefetched]);
  }

  /** Brings in the sub-block at an address, as a miss would. */
  private fillWay(high: number, low: number): void {
    const { kind } = this;
    const { cache, current, deferred, subblocks, exclusion, classifier, contents, downlink } = this.parts;
    const { tags } = cache;
    deferred?.apply();
    const line = cache.lines.findOrAdd(high, low & -cache.spec.line);
    const set = cache.setIndex.of(high, low);
    const slot = tags.slotOf(line);
    const parts = subblocks === null ? WHOLE_LINE : subblocks.partsOf(low, 1);
    const isHeldAbove = exclusion?.above.holds(high, low) ?? false;
    const isSetAside = tags.isInVictimCache(slot);
    const isHeld = isSetAside || (slot !== NO_SLOT && (subblocks === null || subblocks.areValid(slot, parts)));
    current.tracer?.prefetch(cache, high, low, isHeldAbove ? 'held-above' : isHeld ? 'held' : 'fill');
    if (isHeldAbove || isSetAside) return;
    classifier.lookInShadow(line, parts, true);
    contents.prepare(kind, set, slot);
    if (isHeld) return;
    const fetched = downlink.readSubblocks(kind, high, low, 1);
    classifier.noteSeen(line);
    const victim = contents.admit(kind, line, set, parts, fetched);
    this.wiring.prefetched.noteFill(tags.slotOf(line), parts);
    this.parts.events.prefetchFill(line);
    if (victim !== 0) downlink.sendVictim(victim);
  }

  /** Reads a line for a stream buffer. Returns false if it may not. */
  private fillBuffer(high: number, low: number): boolean {
    const { cache, current, exclusion, downlink, coherence } = this.parts;
    const isHeldAbove = exclusion?.above.holds(high, low) ?? false;
    current.tracer?.prefetch(cache, high, low, isHeldAbove ? 'held-above' : 'buffer');
    if (isHeldAbove) return false;
    const fetched = downlink.readSubblocks(this.kind, high, low, cache.spec.line);
    current.tracer?.buffer(cache, high, low, 'filled');
    // A buffer has no dirty bit.
    if ((fetched & ARRIVES_DIRTY) !== 0) downlink.writeBack(cache.lines.findOrAdd(high, low));
    coherence?.noteArrival(high, low);
    this.counters[Counter.PrefetchFills]++;
    return true;
  }

  private begin(high: number, low: number, size: number): void {
    const { cache, current, clock, coherence } = this.parts;
    this.counters[Counter.PrefetchesIssued]++;
    current.prefetchDepth++;
    clock.beginPrefetch(cache);
    coherence?.beginPrefetch(high, low, size);
  }

  private end(): void {
    const { current, clock, coherence } = this.parts;
    current.tracer?.endAside();
    coherence?.endPrefetch();
    clock.endPrefetch();
    current.prefetchDepth--;
  }
}
