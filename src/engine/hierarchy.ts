import { EVERYTHING } from '../trace/records';
import { Cache } from './cache';
import type { Clock } from './clock';
import { LineTable } from './line-table';
import { type Machine, pathOf } from './machine';
import { Memory } from './memory';
import { WholeRequestCache } from './whole-request-cache';

/** The caches and memory of a machine, wired together. */
export class Hierarchy {
  readonly memory: Memory;
  /** The instances of each of the machine's caches. */
  readonly instances: Cache[][] = [];
  /** Every instance, upper levels first. */
  readonly caches: Cache[];

  constructor(
    private readonly machine: Machine,
    clock: Clock,
  ) {
    const { caches, rules } = machine;
    const CacheKind = rules.straddle === 'whole' ? WholeRequestCache : Cache;
    this.memory = new Memory(clock);
    const tables = new Map<number, LineTable>();
    for (let index = caches.length - 1; index >= 0; index--) {
      const spec = caches[index];
      const instructionsBelow = this.firstCache('instructions', spec.level) ?? this.memory;
      const dataBelow = this.firstCache('data', spec.level) ?? this.memory;
      const isFirst = [pathOf(caches, 'instructions')[0], pathOf(caches, 'data')[0]].includes(index);
      const lines =
        tables.get(spec.line) ?? new LineTable(spec.line, caches.filter(({ line }) => line === spec.line).length);
      tables.set(spec.line, lines);
      this.instances[index] = [
        new CacheKind({ spec, index, rules, clock, lines, isFirst, instructionsBelow, dataBelow }),
      ];
    }
    this.caches = this.instances.flat();
  }

  /** The first cache under `level` that holds a side. */
  firstCache(side: 'instructions' | 'data', level = 0): Cache | undefined {
    const { caches } = this.machine;
    const index = pathOf(caches, side).find((candidate) => caches[candidate].level > level);
    return index === undefined ? undefined : this.instances[index][0];
  }

  flush(high: number, low: number, size: number): void {
    for (const cache of this.caches) {
      if (size === EVERYTHING) cache.flushAll();
      else cache.flush(high, low, size);
    }
  }

  invalidate(high: number, low: number, size: number): void {
    for (const cache of this.caches) {
      if (size === EVERYTHING) cache.invalidateAll();
      else cache.invalidate(high, low, size);
    }
  }

  resetCounters(): void {
    for (const { counters } of [...this.caches, this.memory]) counters.fill(0);
  }
}
