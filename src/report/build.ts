import type { RegionTotals } from '../analysis/region-totals';
import { placeOf } from '../base/problem';
import { ratio, sum } from '../base/words';
import type { Cache } from '../engine/cache';
import { CoreCounter } from '../engine/coherence/counts';
import { Counter, MemoryCounter, RecordCounter } from '../engine/counters';
import { Outcome } from '../engine/result';
import type { Simulator } from '../engine/simulator';
import type { BlockingClock } from '../timing/blocking';
import type { TraceSummary } from '../trace/decoder';
import { Operation } from '../trace/records';
import { coherenceReport } from './coherence-report';
import type { CacheCounts, CoreReport, MissCounts, RegionReport, Report } from './report';

export interface FinishedRun {
  simulator: Simulator;
  clock: BlockingClock;
  regions: RegionTotals;
  trace: TraceSummary;
  warmupRecords: number;
}

const RECORD_OUTCOMES = [RecordCounter.Hits, RecordCounter.Misses, RecordCounter.Skipped, RecordCounter.Maintenance];

export function buildReport({ simulator, clock, regions, trace, warmupRecords }: FinishedRun): Report {
  const { hierarchy, machine } = simulator;
  const [hits, misses, skipped, maintenance] = RECORD_OUTCOMES.map((counter) => simulator.count(counter));
  const memory = hierarchy.memory.counters;
  const memoryCycles = sum(clock.memoryCyclesByCore);
  const cores = machine.coreIds.map((_, core) => coreReport(simulator, clock, core));

  return {
    version: 1,
    trace: {
      format: trace.format,
      records: hits + misses + skipped + maintenance,
      instructions: simulator.count(RecordCounter.Instructions),
      skipped,
      hits,
      misses,
      missRate: ratio(misses, hits + misses),
      maintenance,
      warmup: warmupRecords,
      passedOver: trace.passedOver,
    },
    caches: Object.fromEntries(
      hierarchy.instances.map((instances) => [
        instances[0].spec.name,
        { ...countsOf(instances), instances: instances.map((instance) => countsOf([instance])) },
      ]),
    ),
    cores,
    coherence: hierarchy.coherence && coherenceReport(hierarchy.coherence, machine),
    memory: {
      reads: memory[MemoryCounter.Reads],
      writes: memory[MemoryCounter.Writes],
      bytesRead: memory[MemoryCounter.BytesRead],
      bytesWritten: memory[MemoryCounter.BytesWritten],
    },
    timing: {
      memoryCycles,
      cycles: Math.max(...cores.map((core) => core.cycles)),
      averageAccessTime: ratio(memoryCycles, hits + misses),
      parts: clock.parts.map((name, index) => ({ name, cycles: clock.cyclesByPart[index] })),
    },
    regions: Object.fromEntries(regions.map.names.map((name, region) => [name, regionReport(regions, region)])),
    warnings: trace.warnings.map((warning) => [placeOf(warning), warning.message].filter(Boolean).join(': ')),
  };
}

function coreReport({ ports, hierarchy, machine }: Simulator, clock: BlockingClock, core: number): CoreReport {
  const { counters } = ports[core];
  const coherenceCount = (counter: CoreCounter) => hierarchy.coherence?.interconnect.counts.of(core, counter) ?? 0;
  return {
    id: machine.coreIds[core],
    records: sum(RECORD_OUTCOMES.map((counter) => counters[counter])),
    instructions: counters[RecordCounter.Instructions],
    hits: counters[RecordCounter.Hits],
    misses: counters[RecordCounter.Misses],
    invalidations: coherenceCount(CoreCounter.Invalidations),
    upgrades: coherenceCount(CoreCounter.Upgrades),
    transfers: coherenceCount(CoreCounter.Transfers),
    memoryCycles: clock.memoryCyclesByCore[core],
    cycles: clock.memoryCyclesByCore[core] + clock.instructionsByCore[core],
  };
}

function countsOf(instances: readonly Cache[]): CacheCounts {
  const total = (counter: number) => sum(instances.map(({ counters }) => counters[counter]));
  const [fetch, read, write] = [Operation.Fetch, Operation.Read, Operation.Write].map((kind) => ({
    accesses: total(Counter.Accesses + kind),
    misses: total(Counter.Misses + kind),
  }));
  const accesses = fetch.accesses + read.accesses + write.accesses;
  const misses = fetch.misses + read.misses + write.misses;
  return {
    accesses,
    hits: accesses - misses,
    misses,
    missRate: ratio(misses, accesses),
    fetch,
    read,
    write,
    ...missCounts((outcome) => total(Counter.Classes + outcome)),
    evictions: total(Counter.Evictions),
    writebacks: total(Counter.Writebacks),
    bytesIn: total(Counter.BytesIn),
    bytesOut: total(Counter.BytesOut),
    victimHits: 0,
    prefetch: { issued: 0, fills: 0 },
  };
}

function regionReport(regions: RegionTotals, region: number): RegionReport {
  const { outcomes, cycles } = regions.totalOf(region);
  const [records, hits] = [sum(outcomes), outcomes[Outcome.Hit]];
  return {
    records,
    hits,
    misses: records - hits,
    ...missCounts((outcome) => outcomes[outcome]),
    memoryCycles: cycles,
  };
}

function missCounts(countOf: (outcome: Outcome) => number): MissCounts {
  const sharing = { true: countOf(Outcome.TrueSharing), false: countOf(Outcome.FalseSharing) };
  const classes = {
    cold: countOf(Outcome.Cold),
    capacity: countOf(Outcome.Capacity),
    conflict: countOf(Outcome.Conflict),
    coherence: sharing.true + sharing.false,
    inclusion: countOf(Outcome.Inclusion),
  };
  return { classes, sharing };
}
