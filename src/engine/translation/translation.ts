import type { Snapshot, Stateful } from '../../base/snapshot';
import { Cache } from '../cache/cache';
import { LineTable } from '../cache/line-table';
import { WalkCounter } from '../counters';
import type { Environment, Hierarchy } from '../hierarchy/hierarchy';
import type { Level } from '../level';
import { type Machine, pathOf, type Side } from '../machine';
import { instanceCount, instanceFor, isTopOf } from '../topology';
import { PageWalker } from './page-walker';

/**
 * The TLBs of a machine, and the page walks below them. Addresses map to themselves. A TLB is a cache whose lines are
 * pages. It has a tag store, a policy and a classifier, and no part for coherence, inclusion or prefetching.
 */
export class Translation implements Stateful {
  /** The instances of each of the machine's TLBs. */
  readonly instances: Cache[][] = [];
  readonly counters = new Float64Array(WalkCounter.Count);

  constructor(
    private readonly machine: Machine,
    hierarchy: Hierarchy,
    { current, clock, decisions, nextUseTables }: Environment,
  ) {
    const { tlbs, caches, pageWalk, coreIds } = machine;
    const rules = { ...machine.rules, evict: 'after-fetch', straddle: 'split' } as const;
    const dataLevels = coreIds.map((_, core) => {
      const first = hierarchy.pathOf(core, 'data').at(0);
      return first ? hierarchy.entranceOf(first) : hierarchy.memory;
    });
    for (const [position, spec] of [...tlbs.entries()].reverse()) {
      const walker = new PageWalker(spec.line, pageWalk.reads, dataLevels, { counters: this.counters, current, clock });
      this.instances[position] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) => {
        const firstCore = instance * spec.sharedBy;
        const below = (side: Side): Level => this.pathOf(firstCore, side, spec.level).at(0) ?? walker;
        return new Cache({
          ...{ spec, firstCore, rules, current, clock, decisions, isTlb: true },
          index: caches.length + position,
          isFirst: isTopOf(tlbs, spec),
          lines: new LineTable(spec.line),
          instructionsBelow: below('instructions'),
          dataBelow: below('data'),
          nextUses: nextUseTables?.tableOf(spec, firstCore),
        });
      });
    }
  }

  /** The TLBs that serve one side of a core, from under `level` down. */
  pathOf(core: number, side: Side, level = 0): Cache[] {
    const { tlbs } = this.machine;
    return pathOf(tlbs, side)
      .filter((index) => tlbs[index].level > level)
      .map((index) => this.instances[index][instanceFor(tlbs[index], core)]);
  }

  resetCounters(): void {
    this.counters.fill(0);
    for (const tlb of this.instances.flat()) tlb.resetCounters();
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.counters);
    snapshot.parts(this.instances.flat());
  }
}
