import { CacheTrait, HotList } from '../../../src/engine/codes/settings';
import { LineTable } from '../base/line-table';
import { anyCacheIs } from '../base/traits';
import { MissClassifier } from '../classify/miss-classifier';
import { Coherence } from '../coherence/coherence';
import { Domain } from '../coherence/domain';
import { CoherenceLink } from '../coherence/link';
import { CachesAbove } from '../inclusion/caches-above';
import { CachesBelow } from '../inclusion/caches-below';
import { Exclusion } from '../inclusion/exclusion';
import { NoPrefetchBaseline } from '../prefetch/baseline';
import { PrefetchedLines } from '../prefetch/prefetched-lines';
import { DeferredHits } from './deferred-hits';
import { Downlink, LevelsBelow } from './downlink';
import { CacheEvents } from './events';
import { HitChances } from './hit-chances';
import { HotLines } from './hot-lines';
import { CacheSpec } from './spec';
import { Subblocks } from './subblocks';
import { TagStore } from './tag-store';
import { VictimBuffer } from './victim-buffer';
import { WholeRequest } from './whole-request';

/** The parts that hold one cache's state. A part that its config does not ask for is null. */
export class CacheParts {
  readonly tags: TagStore;
  readonly events: CacheEvents;
  readonly classifier: MissClassifier;
  readonly downlink: Downlink;
  readonly hot: HotLines | null;
  readonly deferred: DeferredHits | null;
  private readonly ownSubblocks: Subblocks | null;
  private readonly ownVictims: VictimBuffer | null;
  private readonly ownHitChances: HitChances | null;
  private readonly ownWhole: WholeRequest | null;
  private readonly ownBaseline: NoPrefetchBaseline | null;
  private readonly ownPrefetched: PrefetchedLines | null;
  /** If this cache is inclusive, the caches above it. */
  private readonly ownIncluded: CachesAbove | null;
  private readonly ownExclusion: Exclusion | null;
  readonly below: CachesBelow = new CachesBelow();
  private readonly ownCoherence: CoherenceLink | null;

  /** A TLB is given no `coherence`. `domain` is null for a cache that all cores share. */
  constructor(
    readonly spec: CacheSpec,
    readonly lines: LineTable,
    levelsBelow: LevelsBelow,
    coherence: Coherence | null,
    domain: Domain | null,
  ) {
    const tags = new TagStore(spec, lines);
    const events = new CacheEvents(spec);
    const link = coherence ? new CoherenceLink(spec, tags, coherence, domain) : null;
    const hot = spec.hot != HotList.None ? new HotLines(spec.line, spec.hot == HotList.OneLine) : null;
    const subblocks = spec.is(CacheTrait.HasSubblocks) ? new Subblocks(spec, tags) : null;
    const whole = spec.is(CacheTrait.TakesWholeRequests) ? new WholeRequest(events) : null;
    const classifier = new MissClassifier(spec, tags, hot, subblocks, link);
    const baseline = spec.is(CacheTrait.Prefetches) ? new NoPrefetchBaseline(spec, lines, hot) : null;
    this.tags = tags;
    this.events = events;
    this.classifier = classifier;
    this.downlink = new Downlink(spec, levelsBelow, events, subblocks, whole, link);
    this.hot = hot;
    this.deferred = hot ? new DeferredHits(hot, tags, events, classifier.shadow, baseline) : null;
    this.ownSubblocks = subblocks;
    this.ownVictims = spec.is(CacheTrait.HasVictimCache) ? new VictimBuffer(spec) : null;
    this.ownHitChances = spec.is(CacheTrait.EstimatesHitChances) ? new HitChances(spec, lines) : null;
    this.ownWhole = whole;
    this.ownBaseline = baseline;
    this.ownPrefetched = baseline ? new PrefetchedLines(spec.slots, events) : null;
    this.ownIncluded = spec.is(CacheTrait.Inclusive) ? new CachesAbove(spec.line, link) : null;
    this.ownExclusion = spec.is(CacheTrait.Exclusive) ? new Exclusion(spec, new CachesAbove(spec.line, link)) : null;
    this.ownCoherence = link;
  }

  @inline
  get subblocks(): Subblocks | null {
    return anyCacheIs(CacheTrait.HasSubblocks) ? this.ownSubblocks : null;
  }

  @inline
  get victims(): VictimBuffer | null {
    return anyCacheIs(CacheTrait.HasVictimCache) ? this.ownVictims : null;
  }

  @inline
  get hitChances(): HitChances | null {
    return anyCacheIs(CacheTrait.EstimatesHitChances) ? this.ownHitChances : null;
  }

  @inline
  get whole(): WholeRequest | null {
    return anyCacheIs(CacheTrait.TakesWholeRequests) ? this.ownWhole : null;
  }

  @inline
  get baseline(): NoPrefetchBaseline | null {
    return anyCacheIs(CacheTrait.Prefetches) ? this.ownBaseline : null;
  }

  @inline
  get prefetched(): PrefetchedLines | null {
    return anyCacheIs(CacheTrait.Prefetches) ? this.ownPrefetched : null;
  }

  @inline
  get included(): CachesAbove | null {
    return anyCacheIs(CacheTrait.Inclusive) ? this.ownIncluded : null;
  }

  @inline
  get exclusion(): Exclusion | null {
    return anyCacheIs(CacheTrait.Exclusive) ? this.ownExclusion : null;
  }

  @inline
  get coherence(): CoherenceLink | null {
    return anyCacheIs(CacheTrait.Coherent) ? this.ownCoherence : null;
  }

  @inline
  applyDeferredHits(): void {
    const deferred = this.deferred;
    if (deferred) deferred.apply();
  }

  /** The line is about to change in a way that a deferred hit would miss. */
  @inline
  removeFromHot(line: usize): void {
    const hot = this.hot;
    if (hot) hot.remove(line);
  }
}
