import type { Clock } from '../clock';
import { WalkCounter } from '../counters';
import type { Hierarchy } from '../hierarchy/hierarchy';
import type { Level } from '../level';
import { LineField, LineTable } from '../cache/line-table';
import { type CacheSpec, type Machine, pathOf, type Side } from '../machine';
import type { Foresight } from '../replacement/next-use-tables';
import { instanceCount, instanceFor, isTopOf } from '../topology';
import type { Tracer } from '../tracer';
import { PageWalker } from './page-walker';
import { Tlb } from './tlb';

/** The TLBs of a machine, and the page walks below them. Addresses map to themselves. */
export class Translation {
  /** The instances of each of the machine's TLBs. */
  readonly instances: Tlb[][] = [];
  readonly counters = new Float64Array(WalkCounter.Count);
  private readonly walkers: PageWalker[] = [];

  constructor(
    private readonly machine: Machine,
    hierarchy: Hierarchy,
    clock: Clock,
    foresight?: Foresight,
  ) {
    const { tlbs, caches, pageWalk, coreIds } = machine;
    const { current, memory } = hierarchy;
    const dataLevels = coreIds.map((_, core) => {
      const first = hierarchy.pathOf(core, 'data').at(0);
      return first ? hierarchy.entranceOf(first) : memory;
    });
    for (const [position, spec] of [...tlbs.entries()].reverse()) {
      const walker = new PageWalker(spec.line, pageWalk.reads, dataLevels, { counters: this.counters, current, clock });
      this.walkers.push(walker);
      this.instances[position] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) => {
        const firstCore = instance * spec.sharedBy;
        const below = (side: Side): Level => this.pathOf(firstCore, side, spec.level).at(0) ?? walker;
        const wiring = {
          ...{ spec, firstCore, clock, index: caches.length + position, isFirst: isTopOf(tlbs, spec) },
          rules: { ...machine.rules, evict: 'after-fetch', straddle: 'split' } as const,
          lines: tableOf(spec),
          instructionsBelow: below('instructions'),
          dataBelow: below('data'),
          future: foresight?.futureOf(spec, firstCore),
        };
        return new Tlb(wiring, { current, prefetches: null });
      });
    }
  }

  /** The TLBs that serve one side of a core, from under `level` down. */
  pathOf(core: number, side: Side, level = 0): Tlb[] {
    const { tlbs } = this.machine;
    return pathOf(tlbs, side)
      .filter((index) => tlbs[index].level > level)
      .map((index) => this.instances[index][instanceFor(tlbs[index], core)]);
  }

  resetCounters(): void {
    this.counters.fill(0);
    for (const tlb of this.instances.flat()) tlb.resetCounters();
  }

  trace(tracer: Tracer | null): void {
    for (const { hot } of this.instances.flat()) hot?.setOff(tracer !== null);
    for (const part of [...this.instances.flat(), ...this.walkers]) part.tracer = tracer;
  }
}

const tableOf = ({ line }: CacheSpec) => new LineTable(line, LineField.PerCache);
