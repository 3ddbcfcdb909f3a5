import { LIMITS } from '../../base/limits';
import { type EngineExports, NULL, type Pointer } from '../bridge/exports';
import type { Cache } from '../cache';
import { MemoryCounter } from '../codes/counters';
import type { Coherence, Domain } from '../coherence/coherence';
import { createCoherence } from '../coherence/set-up';
import { type CacheSpec, type Machine, pathOf, type Side } from '../machine';
import { instanceCount, instanceFor, isAbove, isFirst } from '../topology';
import { queuesPrefetches } from '../traits';
import type { CacheBuilder } from './cache-builder';
import { LineTables } from './line-tables';

/** The caches and memory of a machine, wired together. */
export class Hierarchy {
  readonly coherence: Coherence | null;
  /** The instances of each of the machine's caches. */
  readonly instances: Cache[][];
  /** Every instance, upper levels first. */
  readonly caches: Cache[] = [];
  /** Those that records go to first. */
  readonly firstCaches: Cache[];
  private readonly wasm: EngineExports;

  constructor(
    private readonly machine: Machine,
    private readonly builder: CacheBuilder,
  ) {
    this.wasm = builder.engine.wasm;
    const tables = new LineTables(this.wasm, machine);
    this.coherence = createCoherence(builder.engine, machine, tables);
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

  get memoryCounters(): Float64Array {
    return this.builder.engine.floatsAt(this.wasm.memoryCountersAt(), MemoryCounter.Count);
  }

  /** The caches that serve one side of a core, from under `level` down. */
  pathOf(core: number, side: Side, level = 0): Cache[] {
    const { caches } = this.machine;
    return pathOf(caches, side)
      .filter((index) => caches[index].level > level)
      .map((index) => this.instances[index][instanceFor(caches[index], core)]);
  }

  /** What stands between a core and a first cache, if anything does. */
  entranceOf({ pointer }: Cache): Pointer {
    return this.coherence !== null || queuesPrefetches(this.machine) ? this.wasm.newEntrance(pointer) : NULL;
  }

  private createCache(index: number, firstCore: number, tables: LineTables): Cache {
    const { machine, wasm } = this;
    const spec = machine.caches[index];
    const next = this.pathOf(firstCore, spec.holds === 'instructions' ? 'instructions' : 'data', spec.level).at(0);
    const [instructions, data] = (['instructions', 'data'] as const).map((side) =>
      this.levelBelow(spec, firstCore, side),
    );
    const cache = this.builder.build({
      spec,
      index,
      firstCore,
      lines: tables.tableFor(spec.line, spec.sharedBy, firstCore, spec.holds === 'instructions'),
      below: wasm.newLevelsBelow(instructions, data, next?.pointer ?? NULL),
      coherence: this.coherence?.pointer,
      domain: this.domainOf(spec, firstCore),
    });
    for (const lower of this.caches) {
      const isOnPath = isAbove(spec, lower.spec) && instanceFor(lower.spec, firstCore) === lower.instance;
      if (isOnPath) wasm.joinLevels(cache.pointer, lower.pointer);
    }
    return cache;
  }

  private levelBelow(spec: CacheSpec, firstCore: number, side: Side): Pointer {
    const { coherence, wasm } = this;
    const path = this.pathOf(firstCore, side, spec.level);
    const below = path.at(0)?.pointer ?? wasm.mainMemory();
    // Memory is shared more widely than any cache.
    const coresBelow = path.at(0)?.spec.sharedBy ?? LIMITS.cores + 1;
    const domain = this.domainOf(spec, firstCore);
    if (!coherence || !domain || coresBelow === spec.sharedBy) return below;
    const inclusiveBelow = path.find((cache) => cache.spec.inclusion === 'inclusive');
    return wasm.newBoundary(coherence.pointer, domain.pointer, below, coresBelow, inclusiveBelow?.pointer ?? NULL);
  }

  private domainOf({ sharedBy }: CacheSpec, firstCore: number): Domain | null {
    return (
      this.coherence?.domains.find((domain) => domain.cores === sharedBy && domain.firstCore === firstCore) ?? null
    );
  }
}
