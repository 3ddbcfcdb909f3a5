// What the loops that stand in for the engine on plain LRU caches have in common.
import { RegionTotals } from '../../analysis/records/region-totals';
import { RegionMap } from '../../base/region-map';
import { sum } from '../../base/words';
import type { Config } from '../../config/resolve';
import { Counter, MemoryCounter, RecordCounter } from '../../engine/counters';
import { needsEquipment } from '../../engine/equipped-cache';
import type { CacheSpec, Machine } from '../../engine/machine';
import { Outcome } from '../../engine/result';
import { Simulator } from '../../engine/simulator';
import { buildReport } from '../../report/build';
import type { Report } from '../../report/report';
import { needsScheduling } from '../../timing';
import { BlockingClock } from '../../timing/blocking';
import { Cause } from '../../timing/ledger';
import type { TraceSummary } from '../../trace/decode/decoding';
import type { BatchExtras } from '../../trace/records';

/** A set is searched way by way. */
const MOST_WAYS = 32;

export class NeedsTheEngine extends Error {}

export function isPlainLru({ machine, regions }: Config): boolean {
  const { caches, tlbs, coreIds, rules } = machine;
  const isPlain = (spec: CacheSpec) =>
    spec.replacement === 'lru' &&
    spec.write === 'back' &&
    spec.writeAllocate &&
    spec.inclusion === 'non-inclusive' &&
    spec.ways <= MOST_WAYS &&
    spec.lock.length === 0 &&
    !needsEquipment(spec);
  const isBare = tlbs.length === 0 && coreIds.length === 1 && regions.length === 0;
  return isBare && caches.every(isPlain) && rules.shadow === 'lru' && !needsScheduling(machine);
}

/** Whether it has nothing else that would show in a report, flushes and invalidates aside. */
export function hasOnlyAccesses({ directives, instructionCounts }: BatchExtras): boolean {
  return instructionCounts === undefined && !directives.some(({ type }) => type === 'region' || type === 'source');
}

export interface CacheCounts {
  /** By kind of request. */
  accesses: number[];
  misses: number[];
  cold: number;
  conflict: number;
  evictions: number;
  writebacks: number;
  /** Lines that it asked for. */
  reads: number;
}

export interface PlainCounts {
  caches: CacheCounts[];
  records: { all: number; fetches: number; skipped: number; misses: number };
  memory: { reads: number; writes: number };
  /** Without the final flush, which is free. The accesses are by cache. */
  timed: { accesses: number[]; reads: number; writes: number };
}

/** Puts the counts into an engine that has not run, so that the report is made in the usual way. */
export function reporterFor({ machine, warmup }: Config): (trace: TraceSummary, counts: PlainCounts) => Report {
  const clock = new BlockingClock(machine);
  const simulator = new Simulator(machine, clock, 0);
  return (trace, counts) => {
    fill(simulator, clock, counts);
    return buildReport({ simulator, clock, regions: new RegionTotals(new RegionMap()), warmupRecords: warmup, trace });
  };
}

function fill(simulator: Simulator, clock: BlockingClock, { caches, records, memory, timed }: PlainCounts): void {
  const { machine } = simulator;
  const [{ line }] = machine.caches;
  caches.forEach((counts, index) => {
    const [{ counters }] = simulator.instances[index];
    counters.set(counts.accesses, Counter.Accesses);
    counters.set(counts.misses, Counter.Misses);
    counters[Counter.Classes + Outcome.Cold] = counts.cold;
    counters[Counter.Classes + Outcome.Conflict] = counts.conflict;
    counters[Counter.Classes + Outcome.Capacity] = sum(counts.misses) - counts.cold - counts.conflict;
    counters[Counter.Evictions] = counts.evictions;
    counters[Counter.Writebacks] = counts.writebacks;
    counters[Counter.BytesIn] = counts.reads * line;
    counters[Counter.BytesOut] = machine.rules.writebacks === 'silent' ? 0 : counts.writebacks * line;
  });

  const { counters: traffic } = simulator.hierarchy.memory;
  [traffic[MemoryCounter.Reads], traffic[MemoryCounter.BytesRead]] = [memory.reads, memory.reads * line];
  [traffic[MemoryCounter.Writes], traffic[MemoryCounter.BytesWritten]] = [memory.writes, memory.writes * line];

  const [{ counters: port }] = simulator.ports;
  port[RecordCounter.Instructions] = records.fetches;
  port[RecordCounter.Skipped] = records.skipped;
  port[RecordCounter.Misses] = records.misses;
  port[RecordCounter.Hits] = records.all - records.skipped - records.misses;

  charge(clock, machine, timed, records.fetches);
}

/** Leaves the clock's ledger as the records that were counted would. */
export function charge(clock: BlockingClock, { memory }: Machine, timed: PlainCounts['timed'], fetches: number): void {
  const { ticksByPart, ticksByCore, firstCause, timeBase } = clock.ledger;
  const memoryCycle = timeBase.cycleOf(memory);
  clock.reset();
  timed.accesses.forEach((accesses, cache) => clock.plainHits(0, cache, accesses));
  clock.instructions(0, fetches);
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryReads] = timed.reads * memory.latency * memoryCycle;
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryWrites] = timed.writes * memory.writeLatency * memoryCycle;
}
