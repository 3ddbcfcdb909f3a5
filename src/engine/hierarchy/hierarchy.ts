import type { Snapshot, Stateful } from '../../base/snapshot';
import { EVERYTHING } from '../../trace/records';
import { Cache } from '../cache/cache';
import type { Coherence } from '../coherence/coherence';
import type { Domain } from '../coherence/domain';
import { Boundary, Entrance } from '../coherence/gates';
import { createCoherence } from '../coherence/set-up';
import type { CurrentAccess } from '../core/current-access';
import type { Clock } from '../events/clock';
import { CachesBelow } from '../inclusion/caches-below';
import type { Level } from '../level';
import { type CacheSpec, type Machine, pathOf, type Side } from '../machine';
import { PrefetchQueue } from '../prefetch/queue';
import type { DecisionLog } from '../replacement/decision-log';
import type { NextUseTables } from '../replacement/next-use-tables';
import { instanceCount, instanceFor, isAbove, isExclusive, isFirst } from '../topology';
import { LineTables } from './line-tables';
import { Memory } from './memory';

/** What all the caches and TLBs of one simulator have in common. */
export interface Environment {
  current: CurrentAccess;
  clock: Clock;
  decisions: DecisionLog;
  nextUseTables?: NextUseTables;
}

/** The caches and memory of a machine, wired together. */
export class Hierarchy implements Stateful {
  readonly memory: Memory;
  readonly coherence: Coherence | null;
  /** The instances of each of the machine's caches. */
  readonly instances: Cache[][];
  /** Every instance, upper levels first. */
  readonly caches: Cache[] = [];
  /** Those that records go to first. */
  readonly firstCaches: Cache[];
  private readonly prefetches: PrefetchQueue | null;

  constructor(
    private readonly machine: Machine,
    private readonly environment: Environment,
  ) {
    const { current, clock } = environment;
    const tables = new LineTables(machine);
    this.memory = new Memory(current, clock);
    this.coherence = createCoherence(machine, tables, current, clock);
    const isTied = this.coherence !== null || machine.caches.some(({ inclusion }) => inclusion !== 'non-inclusive');
    this.prefetches = isTied && machine.caches.some(({ prefetch }) => prefetch) ? new PrefetchQueue() : null;
    this.instances = machine.caches.map(() => []);
    // From the bottom up, so that each cache is given the levels below it.
    for (const [index, spec] of [...machine.caches.entries()].reverse()) {
      for (let instance = instanceCount(machine, spec) - 1; instance >= 0; instance--) {
        const cache = this.createCache(index, instance * spec.sharedBy, tables);
        this.instances[index].unshift(cache);
        this.caches.unshift(cache);
      }
    }
    this.firstCaches = this.caches.filter(({ spec }) => isFirst(machine, spec));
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
    for (const { parts } of this.caches) {
      if (size === EVERYTHING) parts.maintenance.flushAll();
      else parts.maintenance.flush(high, low, size);
    }
    this.prefetches?.run();
    this.coherence?.settleDepartures();
  }

  invalidate(high: number, low: number, size: number): void {
    for (const { parts } of this.caches) {
      if (size === EVERYTHING) parts.maintenance.invalidateAll();
      else parts.maintenance.invalidate(high, low, size);
    }
    this.coherence?.settleDepartures();
  }

  resetCounters(): void {
    for (const cache of this.caches) cache.resetCounters();
    this.memory.counters.fill(0);
    this.coherence?.interconnect.counts.reset();
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.memory.counters);
    snapshot.parts([...this.caches, this.coherence]);
  }

  private createCache(index: number, firstCore: number, tables: LineTables): Cache {
    const { machine, coherence, prefetches } = this;
    const { current, clock, decisions, nextUseTables } = this.environment;
    const spec = machine.caches[index];
    const domain = this.domainOf(spec, firstCore);
    const lower = this.caches.filter(
      (other) =>
        isAbove(spec, other.spec) && instanceFor(other.spec, firstCore) * other.spec.sharedBy === other.firstCore,
    );
    const inclusive = lower.filter(({ parts }) => parts.included).map(({ parts }) => parts.maintenance);
    const exclusive = lower.flatMap(({ parts }) => parts.intake ?? []);
    const next = this.pathOf(firstCore, spec.holds === 'instructions' ? 'instructions' : 'data', spec.level).at(0);
    const cache = new Cache({
      ...{ spec, index, firstCore, rules: machine.rules, current, clock, decisions, coherence, domain, prefetches },
      lines: tables.tableFor(spec.line, spec.sharedBy, firstCore),
      isFirst: !isExclusive(spec) && isFirst(machine, spec),
      instructionsBelow: this.levelBelow(spec, firstCore, 'instructions'),
      dataBelow: this.levelBelow(spec, firstCore, 'data'),
      below: inclusive.length + exclusive.length > 0 ? new CachesBelow(inclusive, exclusive) : null,
      victimTaker: next?.parts.intake,
      nextUses: nextUseTables?.tableOf(spec, firstCore),
    });
    domain?.join(cache.parts.maintenance);
    for (const { parts } of lower) parts.above?.join(cache.parts.maintenance);
    return cache;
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

  private domainOf({ sharedBy }: CacheSpec, firstCore: number): Domain | null {
    return (
      this.coherence?.domains.find((domain) => domain.cores === sharedBy && domain.firstCore === firstCore) ?? null
    );
  }
}
