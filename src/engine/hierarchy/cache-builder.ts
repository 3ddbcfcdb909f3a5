import { highHalf, lowHalf } from '../../base/address';
import type { Engine } from '../bridge/engine';
import { NULL, type Pointer } from '../bridge/exports';
import { Cache, type CachePlace } from '../cache';
import { CacheTrait, HotList, LineEnd, PolicyCode, Trigger } from '../codes/settings';
import { estimatesHitChances, survivalOf } from '../hit-chances';
import { type CacheSpec, hasSubblocks, type PrefetchSpec, type Machine } from '../machine';
import { prefetcherNamed } from '../prefetch';
import { policyNamed } from '../replacement';
import type { HostedPolicies } from '../replacement/hosted-policies';
import type { NextUseTables } from '../replacement/next-use-tables';
import { isExclusive } from '../topology';
import { traitsOf } from '../traits';

const TRIGGERS = { always: Trigger.Always, miss: Trigger.Miss, tagged: Trigger.Tagged };
const LINE_ENDS = { cross: LineEnd.Cross, stop: LineEnd.Stop, wrap: LineEnd.Wrap };

/** With hit chances, an access that may have missed takes its whole set off the list of hot lines. */
const MOST_WAYS_TO_REMOVE = 16;

/** A cache's place in its machine. A TLB is given no coherence. */
export interface CacheWiring extends CachePlace {
  lines: Pointer;
  below: Pointer;
  coherence?: Pointer;
}

/** How many lines a first-level cache may list as hot without changing any count. */
function hotListOf(spec: CacheSpec): HotList {
  const { mergesHits } = policyNamed(spec.replacement);
  const { prefetch } = spec;
  const seesEveryHit = prefetch !== null && !prefetcherNamed(prefetch.kind).ignoresPlainHits?.(prefetch);
  if (mergesHits === undefined || seesEveryHit || hasSubblocks(spec) || isExclusive(spec)) return HotList.None;
  if (mergesHits === 'repeats' || (estimatesHitChances(spec) && spec.ways > MOST_WAYS_TO_REMOVE))
    return HotList.OneLine;
  return HotList.ManyLines;
}

/** Describes caches and TLBs to the engine. */
export class CacheBuilder {
  /** `caches` gains each one that is built, at its id. */
  constructor(
    private readonly machine: Machine,
    readonly engine: Engine,
    private readonly hosted: HostedPolicies,
    private readonly caches: Cache[],
    private readonly nextUseTables?: NextUseTables,
  ) {}

  build(wiring: CacheWiring): Cache {
    const { engine, hosted, caches } = this;
    const { wasm } = engine;
    const { spec, index, firstCore, lines, below, coherence = NULL, domain } = wiring;
    const { sharedBy, sets, ways, line, subblock, victim, seed } = spec;
    const id = caches.length;
    const traits = traitsOf(this.machine, spec);
    const settings = wasm.newSpec(id, index, firstCore, sharedBy, sets, ways, line, traits);
    const policy = policyNamed(spec.replacement);
    const { logOfSurvival, horizon } = survivalOf(spec);
    wasm.setStorage(settings, subblock, victim, (traits & CacheTrait.First) !== 0 ? hotListOf(spec) : HotList.None);
    wasm.setPolicy(settings, policy.code ?? PolicyCode.Hosted, seed, logOfSurvival, horizon);
    if (policy.code === undefined) hosted.expect(id, policy, spec, this.nextUseTables?.tableOf(spec, firstCore));
    if (spec.prefetch) this.setPrefetcher(settings, spec.prefetch);
    for (const [first, last] of spec.lock.map(({ start, end }) => [BigInt(start), BigInt(end) - 1n]))
      wasm.addLock(settings, highHalf(first), lowHalf(first), highHalf(last), lowHalf(last));
    const pointer = wasm.newCache(settings, lines, below, coherence, domain?.pointer ?? NULL);
    return (caches[id] = new Cache(engine, hosted, id, pointer, wiring));
  }

  private setPrefetcher(settings: Pointer, prefetch: PrefetchSpec): void {
    const { wasm } = this.engine;
    const { kind, trigger, lineEnd, distance, degree, buffers, depth, entries } = prefetch;
    wasm.setPrefetcher(settings, prefetcherNamed(kind).code, TRIGGERS[trigger], LINE_ENDS[lineEnd]);
    wasm.setPrefetchSizes(settings, distance, degree, buffers, depth, entries);
  }
}
