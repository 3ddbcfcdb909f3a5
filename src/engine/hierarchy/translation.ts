import { NULL } from '../bridge/exports';
import type { Cache } from '../cache';
import { WalkCounter } from '../codes/counters';
import { type Machine, pathOf, type Side } from '../machine';
import { instanceCount, instanceFor } from '../topology';
import type { CacheBuilder } from './cache-builder';

/**
 * The TLBs of a machine, and the page walks below them. Addresses map to themselves. A TLB is a cache whose lines are
 * pages. It has a tag store, a policy and a classifier, and no part for coherence, inclusion or prefetching.
 */
export class Translation {
  /** The instances of each of the machine's TLBs. */
  readonly instances: Cache[][] = [];

  constructor(
    private readonly machine: Machine,
    private readonly builder: CacheBuilder,
  ) {
    const { tlbs, caches, pageWalk } = machine;
    const { wasm } = builder.engine;
    for (const [position, spec] of [...tlbs.entries()].reverse()) {
      const walker = wasm.newPageWalker(spec.line, pageWalk.reads);
      this.instances[position] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) => {
        const firstCore = instance * spec.sharedBy;
        const below = (side: Side) => this.pathOf(firstCore, side, spec.level).at(0)?.pointer ?? walker;
        return builder.build({
          spec,
          index: caches.length + position,
          firstCore,
          lines: wasm.newLineTable(spec.line),
          below: wasm.newLevelsBelow(below('instructions'), below('data'), NULL),
          domain: null,
        });
      });
    }
  }

  get counters(): Float64Array {
    const { engine } = this.builder;
    return engine.floatsAt(engine.wasm.walkCountersAt(), WalkCounter.Count);
  }

  /** The TLBs that serve one side of a core, from under `level` down. */
  pathOf(core: number, side: Side, level = 0): Cache[] {
    const { tlbs } = this.machine;
    return pathOf(tlbs, side)
      .filter((index) => tlbs[index].level > level)
      .map((index) => this.instances[index][instanceFor(tlbs[index], core)]);
  }
}
