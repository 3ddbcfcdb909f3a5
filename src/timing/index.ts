import type { Machine } from '../engine/machine';
import { BlockingClock } from './blocking';
import type { TimingModel } from './model';
import { ScheduledClock } from './scheduler/clock';

/** Whether a record's cost is more than a sum of the latencies of its accesses. */
export function needsScheduling({ core, caches, memory }: Machine): boolean {
  return (
    core.model !== 'blocking' ||
    core.storeBuffer > 0 ||
    memory.dram !== null ||
    memory.samePage !== null ||
    [...caches, memory].some(({ banks, bus }) => banks > 0 || bus) ||
    caches.some((cache) => cache.writeBuffer > 0 || cache.fillLatency > 0 || cache.missLatency !== cache.latency)
  );
}

export function createClock(machine: Machine, warmup: number): TimingModel {
  return needsScheduling(machine) ? new ScheduledClock(machine, warmup) : new BlockingClock(machine);
}
