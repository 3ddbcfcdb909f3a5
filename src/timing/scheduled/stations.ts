import { LIMITS } from '../../base/limits';
import { cachesAndTlbs, type Machine, pathOf, type Side } from '../../engine/machine';
import { Server } from '../../engine/result';
import { instanceCount, instanceFor } from '../../engine/topology';
import { Cause, type Ledger } from '../ledger';
import type { EventQueue } from './event-queue';
import { CacheStation, Station } from './station';

/** A level's arbiter has its rank, and its MSHRs the next. TLBs are above all caches. */
const rankOf = (level: number, isTlb: boolean) => 2 * (level + (isTlb ? 0 : LIMITS.levels));

/** A station for each instance of each cache and TLB, and one for memory. */
export class Stations {
  readonly memory: Station;
  /** By a station's number. */
  readonly all: CacheStation[] = [];
  /** By index into `cachesAndTlbs`, then instance. */
  readonly instances: CacheStation[][] = [];
  /** By core: the first cache of its data, and then that of its instructions. */
  readonly firsts: (CacheStation | null)[];
  private readonly numbers: Int32Array;

  constructor(
    private readonly machine: Machine,
    queue: EventQueue,
    { timeBase, firstCause }: Ledger,
  ) {
    const { caches, memory, coreIds } = machine;
    const specs = cachesAndTlbs(machine);
    const lastLine = Math.max(...caches.map(({ line }) => line));
    this.memory = new Station(
      memory,
      Server.Memory,
      rankOf(LIMITS.levels + 1, false),
      timeBase.cycleOf(memory),
      lastLine,
    );
    this.numbers = new Int32Array(specs.length * LIMITS.cores);
    for (const [index, spec] of [...specs.entries()].reverse()) {
      const isTlb = index >= caches.length;
      this.instances[index] = Array.from({ length: instanceCount(machine, spec) }, (_, instance) => {
        const core = instance * spec.sharedBy;
        const below = (side: Side) => this.firstUnder(spec.level, isTlb, core, side) ?? (isTlb ? null : this.memory);
        const station = new CacheStation(spec, index, rankOf(spec.level, isTlb), {
          number: this.all.length,
          drainOrder: (index + 1) * LIMITS.cores + instance,
          queue,
          cycle: timeBase.cycleOf(spec),
          part: isTlb ? firstCause + Cause.Tlbs : index,
          canSupply: !isTlb && spec.sharedBy < coreIds.length,
          instructionsBelow: below('instructions'),
          dataBelow: below('data'),
        });
        this.numbers[index * LIMITS.cores + core] = this.all.push(station) - 1;
        return station;
      });
    }
    this.firsts = coreIds.flatMap((_, core) =>
      (['data', 'instructions'] as const).map((side) => this.firstUnder(0, false, core, side)),
    );
  }

  numberOf({ index, firstCore }: { index: number; firstCore: number }): number {
    return this.numbers[index * LIMITS.cores + firstCore];
  }

  private firstUnder(level: number, isTlb: boolean, core: number, side: Side): CacheStation | null {
    const { caches, tlbs } = this.machine;
    const specs = isTlb ? tlbs : caches;
    const position = pathOf(specs, side).find((each) => specs[each].level > level);
    if (position === undefined) return null;
    return this.instances[position + (isTlb ? caches.length : 0)][instanceFor(specs[position], core)];
  }
}
