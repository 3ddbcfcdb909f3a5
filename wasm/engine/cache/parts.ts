import { CacheTrait, PrefetcherCode } from '../../../src/engine/codes/settings';
import { LineTable } from '../base/line-table';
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

/** The parts that hold one cache's state. A part that its config does not ask for is null, and costs one test. */
export class CacheParts {
  readonly tags: TagStore;
  readonly events: CacheEvents;
  readonly classifier: MissClassifier;
  readonly downlink: Downlink;
  readonly hot: HotLines | null;
  readonly deferred: DeferredHits | null;
  readonly subblocks: Subblocks | null;
  readonly victims: VictimBuffer | null;
  readonly hitChances: HitChances | null;
  readonly whole: WholeRequest | null;
  readonly baseline: NoPrefetchBaseline | null;
  readonly prefetched: PrefetchedLines | null;
  /** If this cache is inclusive, the caches above it. */
  readonly included: CachesAbove | null;
  readonly exclusion: Exclusion | null;
  readonly below: CachesBelow = new CachesBelow();
  readonly coherence: CoherenceLink | null;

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
    const hot = spec.hotCapacity > 0 ? new HotLines(spec.line, spec.hotCapacity) : null;
    const subblocks = spec.subblock < spec.line ? new Subblocks(spec, tags) : null;
    const whole = spec.is(CacheTrait.TakesWholeRequests) ? new WholeRequest(events) : null;
    const classifier = new MissClassifier(spec, tags, hot, subblocks, link);
    const baseline = spec.prefetch.kind != PrefetcherCode.None ? new NoPrefetchBaseline(spec, lines, hot) : null;
    this.tags = tags;
    this.events = events;
    this.classifier = classifier;
    this.downlink = new Downlink(spec, levelsBelow, events, subblocks, whole, link);
    this.hot = hot;
    this.deferred = hot ? new DeferredHits(hot, tags, events, classifier.shadow, baseline) : null;
    this.subblocks = subblocks;
    this.victims = spec.victim > 0 ? new VictimBuffer(spec) : null;
    this.hitChances = spec.is(CacheTrait.EstimatesHitChances) ? new HitChances(spec, lines) : null;
    this.whole = whole;
    this.baseline = baseline;
    this.prefetched = baseline ? new PrefetchedLines(spec.slots, events) : null;
    this.included = spec.is(CacheTrait.Inclusive) ? new CachesAbove(spec.line, link) : null;
    this.exclusion = spec.is(CacheTrait.Exclusive) ? new Exclusion(spec, new CachesAbove(spec.line, link)) : null;
    this.coherence = link;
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
