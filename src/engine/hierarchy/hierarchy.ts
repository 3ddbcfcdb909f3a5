import { EVERYTHING } from '../../trace/records';
import { Cache, type CacheWiring } from '../cache/cache';
import type { Clock } from '../clock';
import type { Coherence } from '../coherence/coherence';
import { Boundary, Entrance } from '../coherence/gates';
import { createCoherence } from '../coherence/set-up';
import { CurrentAccess } from '../current-access';
import { EquippedCache, needsEquipment } from '../equipped-cache';
import { ExclusiveCache } from '../exclusive-cache';
import type { Level } from '../level';
import { LineTables } from './line-tables';
import { type CacheSpec, type Machine, pathOf, type Side } from '../machine';
import { Memory } from './memory';
import { PrefetchQueue } from '../prefetch/queue';
import type { Foresight } from '../replacement/next-use-tables';
import { TiedCache } from '../tied-cache';
import { instanceCount, instanceFor, isAbove, isExclusive, isFirst } from '../topology';
import type { Tracer } from '../tracer';
import { WholeRequestCache } from '../whole-request-cache';

/** The caches and memory of a machine, wired together. */
export class Hierarchy {
  readonly memory: Memory;
  readonly current = new CurrentAccess();
  readonly coherence: Coherence | null;
  /** Whether any cache depends on another's contents. */
  readonly isTied: boolean;
  /** The instances of each of the machine's caches. */
  readonly instances: Cache[][] = [];
  /** Every instance, upper levels first. */
  readonly caches: Cache[];
  /** Those that records go to first. */
  readonly firstCaches: Cache[];
  private readonly prefetches: PrefetchQueue | null;

  /** `spareFields` are left in the line tables for an observer of each first cache. */
  constructor(
    private readonly machine: Machine,
    private readonly clock: Clock,
    spareFields: number,
    foresight?: Foresight,
  ) {
    const tables = new LineTables(machine, spareFields);
    this.memory = new Memory(clock);
    this.coherence = createCoherence(machine, this.current, clock);
    this.isTied = this.coherence !== null || machine.caches.some(({ inclusion }) => inclusion !== 'non-inclusive');
    this.prefetches = this.isTied && machine.caches.some(({ prefetch }) => prefetch) ? new PrefetchQueue() : null;
    for (let index = machine.caches.length - 1; index >= 0; index--) {
      const spec = machine.caches[index];
      this.instances[index] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) =>
        this.createCache(index, instance * spec.sharedBy, tables, foresight),
      );
    }
    this.caches = this.instances.flat();
    this.firstCaches = this.caches.filter(({ spec }) => isFirst(machine, spec));
    for (const cache of this.caches) if (cache instanceof TiedCache) this.tie(cache);
  }

  /** The caches that serve one side of a core, from under `level` down. */
  pathOf(core: number, side: Side, level = 0): Cache[] {
    const { caches } = this.machine;
    return pathOf(caches, side)
      .filter((index) => caches[index].level > level)
      .map((index) => this.instances[index][instanceFor(caches[index], core)]);
  }

  /** Where records for a first cache go. */
  entranceOf(cache: Cache): Level {
    const { coherence, prefetches } = this;
    return coherence === null && prefetches === null ? cache : new Entrance(coherence, prefetches, cache);
  }

  flush(high: number, low: number, size: number): void {
    for (const cache of this.caches) {
      if (size === EVERYTHING) cache.flushAll();
      else cache.flush(high, low, size);
    }
    this.prefetches?.run();
    this.coherence?.settleDepartures();
  }

  invalidate(high: number, low: number, size: number): void {
    for (const cache of this.caches) {
      if (size === EVERYTHING) cache.invalidateAll();
      else cache.invalidate(high, low, size);
    }
    this.coherence?.settleDepartures();
  }

  resetCounters(): void {
    for (const cache of this.caches) cache.resetCounters();
    this.memory.counters.fill(0);
    this.coherence?.interconnect.counts.reset();
  }

  trace(tracer: Tracer | null): void {
    for (const { hot } of this.caches) hot?.setOff(tracer !== null);
    for (const part of [...this.caches, this.memory, this.coherence?.interconnect]) if (part) part.tracer = tracer;
  }

  private createCache(index: number, firstCore: number, tables: LineTables, foresight?: Foresight): Cache {
    const { caches, rules } = this.machine;
    const spec = caches[index];
    const wiring: CacheWiring = {
      spec,
      index,
      firstCore,
      rules,
      clock: this.clock,
      lines: tables.tableFor(spec, firstCore),
      isFirst: !isExclusive(spec) && isFirst(this.machine, spec),
      instructionsBelow: this.levelBelow(spec, firstCore, 'instructions'),
      dataBelow: this.levelBelow(spec, firstCore, 'data'),
      future: foresight?.futureOf(spec, firstCore),
    };
    const surroundings = { current: this.current, prefetches: this.prefetches };
    if (isExclusive(spec)) return new ExclusiveCache(wiring, surroundings);
    if (rules.straddle === 'whole') return new WholeRequestCache(wiring, surroundings);
    if (needsEquipment(spec)) return new EquippedCache(wiring, surroundings);
    return new (this.isTied ? TiedCache : Cache)(wiring);
  }

  private levelBelow(spec: CacheSpec, firstCore: number, side: Side): Level {
    const { coherence } = this;
    const path = this.pathOf(firstCore, side, spec.level);
    const below = path.at(0) ?? this.memory;
    const coresBelow = path.at(0)?.spec.sharedBy ?? Infinity;
    const domain = this.domainOf(spec, firstCore);
    if (!coherence || !domain || coresBelow === spec.sharedBy) return below;
    const inclusiveBelow = path.find((cache) => cache.spec.inclusion === 'inclusive');
    return new Boundary({ coherence, domain, below, coresBelow, inclusiveBelow });
  }

  private domainOf({ sharedBy }: CacheSpec, firstCore: number) {
    return (
      this.coherence?.domains.find((domain) => domain.cores === sharedBy && domain.firstCore === firstCore) ?? null
    );
  }

  private tie(cache: TiedCache): void {
    const { spec, firstCore } = cache;
    const feeds = (upper: Cache, lower: Cache) =>
      isAbove(upper.spec, lower.spec) &&
      upper.firstCore >= lower.firstCore &&
      upper.firstCore < lower.firstCore + lower.spec.sharedBy;
    const tied = this.caches.filter((other) => other instanceof TiedCache);
    const above = tied.filter((other) => feeds(other, cache));
    const below = tied.filter((other) => feeds(cache, other));
    const next = this.pathOf(firstCore, spec.holds === 'instructions' ? 'instructions' : 'data', spec.level).at(0);

    cache.included = spec.inclusion === 'inclusive' ? above : [];
    cache.inclusiveBelow = below.filter((other) => other.spec.inclusion === 'inclusive');
    cache.exclusiveBelow = below.filter((other) => other instanceof ExclusiveCache);
    cache.victimTaker = next instanceof ExclusiveCache ? next : null;
    if (cache instanceof ExclusiveCache) cache.above = above;
    cache.coherence = this.coherence;
    cache.domain = this.domainOf(spec, firstCore);
    cache.domain?.caches.push(cache);
  }
}
