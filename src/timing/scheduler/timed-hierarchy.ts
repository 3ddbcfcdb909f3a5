import { LIMITS } from '../../base/limits';
import type { Snapshot, Stateful } from '../../base/snapshot';
import { cachesAndTlbs, type Machine, pathOf, type Side } from '../../engine/machine';
import { Server } from '../../engine/result';
import { instanceCount, instanceFor } from '../../engine/topology';
import { Cause, type Ledger } from '../ledger';
import type { EventQueue } from './event-queue';
import { TimedCache, TimedLevel } from './timed-level';

/** A level's arbiter has the level's rank, and its MSHRs have the next rank. TLBs rank before all caches. */
const rankOf = (level: number, isTlb: boolean) => 2 * (level + (isTlb ? 0 : LIMITS.levels));

/** The timed side of memory, and of every instance of every cache and TLB. */
export class TimedHierarchy implements Stateful {
  readonly memory: TimedLevel;
  /** By `id`. */
  readonly caches: TimedCache[] = [];
  /** By index into `cachesAndTlbs`, then by instance. */
  readonly instances: TimedCache[][] = [];
  /** Two for each core: the first cache of its data, then the first cache of its instructions. */
  private readonly firstCaches: (TimedCache | null)[];

  constructor(
    private readonly machine: Machine,
    queue: EventQueue,
    { timeBase, firstCause }: Ledger,
  ) {
    const { caches, memory, coreIds } = machine;
    const longestLine = Math.max(...caches.map(({ line }) => line));
    const memoryRank = rankOf(LIMITS.levels + 1, false);
    this.memory = new TimedLevel(memory, Server.Memory, memoryRank, timeBase.cycleOf(memory), longestLine);
    // Lower levels are built first, because a cache is wired to the levels below it.
    for (const [index, spec] of [...cachesAndTlbs(machine).entries()].reverse()) {
      const isTlb = index >= caches.length;
      this.instances[index] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) => {
        const core = instance * spec.sharedBy;
        const below = (side: Side) => this.firstUnder(spec.level, isTlb, core, side) ?? (isTlb ? null : this.memory);
        const cache = new TimedCache(spec, index, rankOf(spec.level, isTlb), {
          id: this.caches.length,
          drainOrder: (index + 1) * LIMITS.cores + instance,
          queue,
          cycle: timeBase.cycleOf(spec),
          part: isTlb ? firstCause + Cause.Tlbs : index,
          canSupply: !isTlb && spec.sharedBy < coreIds.length,
          instructionsBelow: below('instructions'),
          dataBelow: below('data'),
        });
        this.caches.push(cache);
        return cache;
      });
    }
    this.firstCaches = coreIds.flatMap((_, core) =>
      (['data', 'instructions'] as const).map((side) => this.firstUnder(0, false, core, side)),
    );
  }

  firstCacheOf(core: number, isFetch: boolean): TimedCache | null {
    return this.firstCaches[2 * core + (isFetch ? 1 : 0)];
  }

  resetCounts(): void {
    for (const { waits } of [...this.caches, this.memory]) waits.fill(0);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([...this.caches, this.memory]);
  }

  private firstUnder(level: number, isTlb: boolean, core: number, side: Side): TimedCache | null {
    const { caches, tlbs } = this.machine;
    const specs = isTlb ? tlbs : caches;
    const position = pathOf(specs, side).find((each) => specs[each].level > level);
    if (position === undefined) return null;
    return this.instances[position + (isTlb ? caches.length : 0)][instanceFor(specs[position], core)];
  }
}
