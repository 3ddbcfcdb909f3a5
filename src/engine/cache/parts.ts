// Which parts a cache has, and how they are joined. A part that a config does not ask for is null.
import { MissClassifier } from '../classify/miss-classifier';
import type { Coherence } from '../coherence/coherence';
import type { Domain } from '../coherence/domain';
import { CoherenceLink } from '../coherence/link';
import type { CurrentAccess } from '../core/current-access';
import type { Clock } from '../events/clock';
import { estimatesHitChances, HitChances } from '../hit-chances';
import { CachesAbove } from '../inclusion/caches-above';
import type { CachesBelow } from '../inclusion/caches-below';
import { Exclusion } from '../inclusion/exclusion';
import { VictimIntake } from '../inclusion/victim-intake';
import { hasSubblocks } from '../machine';
import { NoPrefetchBaseline } from '../prefetch/baseline';
import { PrefetchUnit } from '../prefetch/prefetch-unit';
import { PrefetchedLines } from '../prefetch/prefetched-lines';
import type { PrefetchQueue } from '../prefetch/queue';
import { isExclusive } from '../topology';
import { CacheEvents } from './cache-events';
import type { CacheView } from './cache-view';
import { Contents } from './contents';
import { DeferredHits } from './deferred-hits';
import { Downlink, type DownlinkWiring } from './downlink';
import { hotCapacityOf, HotLines } from './hot-lines';
import { Maintenance } from './maintenance';
import { Subblocks } from './subblocks';
import type { TagStoreWiring } from './tag-store';
import { VictimBuffer } from './victim-buffer';
import { WholeRequest } from './whole-request';

/** A cache's place in its machine. A TLB is given none of the optional ties. */
export interface CacheWiring extends TagStoreWiring, DownlinkWiring {
  index: number;
  firstCore: number;
  /** Whether records come straight to this cache. */
  isFirst: boolean;
  coherence?: Coherence | null;
  domain?: Domain | null;
  below?: CachesBelow | null;
  /** Where prefetches must wait for the access that caused them to end. */
  prefetches?: PrefetchQueue | null;
}

/**
 * The parts of one cache. Each is given this object, and is built after the parts that it uses. It is a class because
 * V8 then gives every cache's parts one shape, which the hot path relies on.
 */
export class CacheParts {
  readonly current: CurrentAccess;
  readonly clock: Clock;
  readonly events: CacheEvents;
  readonly coherence: CoherenceLink | null;
  /** Of an inclusive or exclusive cache. */
  readonly above: CachesAbove | null;
  readonly included: CachesAbove | null;
  readonly exclusion: Exclusion | null;
  readonly below: CachesBelow | null;
  readonly hot: HotLines | null;
  readonly subblocks: Subblocks | null;
  readonly victims: VictimBuffer | null;
  readonly hitChances: HitChances | null;
  readonly whole: WholeRequest | null;
  readonly classifier: MissClassifier;
  readonly prefetched: PrefetchedLines | null;
  readonly deferred: DeferredHits | null;
  readonly downlink: Downlink;
  readonly contents: Contents;
  readonly prefetch: PrefetchUnit | null;
  readonly intake: VictimIntake | null;
  readonly maintenance: Maintenance;

  constructor(
    readonly cache: CacheView,
    wiring: CacheWiring,
  ) {
    const { spec, lines, rules, current, clock, isFirst } = wiring;
    this.current = current;
    this.clock = clock;
    this.events = new CacheEvents(cache, current, clock);
    this.coherence = wiring.coherence ? new CoherenceLink(cache, wiring.coherence, wiring.domain ?? null) : null;
    this.above = spec.inclusion === 'non-inclusive' ? null : new CachesAbove(spec.line, this.coherence);
    this.included = spec.inclusion === 'inclusive' ? this.above : null;
    this.exclusion = this.above && isExclusive(spec) ? new Exclusion(spec, this.above, current) : null;
    this.below = wiring.below ?? null;

    const hotCapacity = isFirst ? hotCapacityOf(spec) : 0;
    this.hot = hotCapacity > 0 ? new HotLines(spec, hotCapacity, lines) : null;
    this.subblocks = hasSubblocks(spec) ? new Subblocks(cache) : null;
    this.victims = spec.victim > 0 ? new VictimBuffer(cache.tags) : null;
    this.hitChances = estimatesHitChances(spec) ? new HitChances(spec, lines) : null;
    const takesWhole = rules.straddle === 'whole' && !this.exclusion;
    this.whole = takesWhole ? new WholeRequest(this.events, this.hitChances !== null) : null;
    this.classifier = new MissClassifier(rules, this);
    const baseline = spec.prefetch && new NoPrefetchBaseline(wiring, this.hot);
    this.prefetched = spec.prefetch && new PrefetchedLines(cache.tags.slots.length, this.events.counters);
    this.deferred = this.hot && new DeferredHits(this.hot, baseline, this);

    this.downlink = new Downlink(wiring, this);
    this.contents = new Contents(rules, this);
    this.prefetch = spec.prefetch && baseline && this.prefetched && new PrefetchUnit(spec.prefetch, { baseline, prefetched: this.prefetched, queue: wiring.prefetches ?? null, isFirst }, this);
    this.intake = this.exclusion && new VictimIntake(this.exclusion, this);
    this.maintenance = new Maintenance(this);
  }
}
