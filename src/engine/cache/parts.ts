// Which parts a cache has, and how they are joined. A part that a config does not ask for is null.
import { MissClassifier } from '../classify/miss-classifier';
import type { Coherence } from '../coherence/coherence';
import type { Domain } from '../coherence/domain';
import { CoherenceLink } from '../coherence/link';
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
import { Contents, type ContentsParts } from './contents';
import { DeferredHits } from './deferred-hits';
import { Downlink, type DownlinkWiring } from './downlink';
import { hotCapacityOf, HotLines } from './hot-lines';
import { Maintenance, type MaintenanceParts } from './maintenance';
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

export interface CacheParts extends MaintenanceParts {
  whole: WholeRequest | null;
  /** Of an inclusive or exclusive cache. */
  above: CachesAbove | null;
  intake: VictimIntake | null;
  maintenance: Maintenance;
}

export function createParts(cache: CacheView, wiring: CacheWiring): CacheParts {
  const { spec, lines, rules, current, clock, isFirst, below = null, prefetches = null } = wiring;
  const events = new CacheEvents(cache, current, clock);
  const { counters } = events;
  const coherence = wiring.coherence ? new CoherenceLink(cache, wiring.coherence, wiring.domain ?? null) : null;
  const above = spec.inclusion === 'non-inclusive' ? null : new CachesAbove(spec.line, coherence);
  const included = spec.inclusion === 'inclusive' ? above : null;
  const exclusion = above && isExclusive(spec) ? new Exclusion(spec, above, current) : null;

  const hotCapacity = isFirst ? hotCapacityOf(spec) : 0;
  const hot = hotCapacity > 0 ? new HotLines(spec, hotCapacity, lines) : null;
  const subblocks = hasSubblocks(spec) ? new Subblocks(cache) : null;
  const victims = spec.victim > 0 ? new VictimBuffer(cache.tags) : null;
  const hitChances = estimatesHitChances(spec) ? new HitChances(spec, lines) : null;
  const whole = rules.straddle === 'whole' && !exclusion ? new WholeRequest(events, hitChances !== null) : null;
  const classifier = new MissClassifier(rules, { cache, hot, subblocks, coherence });
  const baseline = spec.prefetch && new NoPrefetchBaseline(wiring, hot);
  const prefetched = spec.prefetch && new PrefetchedLines(cache.tags.slots.length, counters);
  const { shadow } = classifier;
  const deferred = hot && new DeferredHits({ cache, hot, events, shadow, baseline }, current.record);
  const downlink = new Downlink(wiring, { cache, counters, subblocks, whole, coherence });

  // prettier-ignore
  const parts: ContentsParts = {
    cache, current, events, classifier, downlink, hot, deferred, subblocks, victims, prefetched,
    included, exclusion, below, coherence,
  };
  const contents = new Contents(rules, parts);
  const prefetch =
    spec.prefetch && baseline && prefetched
      ? new PrefetchUnit(spec.prefetch, { ...parts, contents, baseline, prefetched, clock, prefetches, isFirst })
      : null;
  const intake = exclusion && new VictimIntake({ ...parts, exclusion, contents, prefetch, clock });
  const maintenance = new Maintenance({ ...parts, contents, prefetch, hitChances });
  return { ...parts, contents, prefetch, hitChances, whole, above, intake, maintenance };
}
