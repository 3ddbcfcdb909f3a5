import type { RegionTotals } from '../analysis/region-totals';
import { placeOf } from '../base/problem';
import { ratio, sum } from '../base/words';
import type { Cache } from '../engine/cache';
import { Counter, MemoryCounter, RecordCounter } from '../engine/counters';
import { MISS_CLASSES, Outcome } from '../engine/result';
import type { Simulator } from '../engine/simulator';
import type { BlockingClock } from '../timing/blocking';
import type { TraceSummary } from '../trace/decoder';
import { Operation } from '../trace/records';
import type { CacheCounts, ClassCounts, RegionReport, Report } from './report';

export interface FinishedRun {
  simulator: Simulator;
  clock: BlockingClock;
  regions: RegionTotals;
  trace: TraceSummary;
  warmupRecords: number;
}

export function buildReport({ simulator, clock, regions, trace, warmupRecords }: FinishedRun): Report {
  const { counters, hierarchy } = simulator;
  const [hits, misses] = [counters[RecordCounter.Hits], counters[RecordCounter.Misses]];
  const [skipped, maintenance] = [counters[RecordCounter.Skipped], counters[RecordCounter.Maintenance]];
  const memory = hierarchy.memory.counters;
  const memoryCycles = sum(clock.memoryCyclesByCore);
  const cores = Array.from(clock.memoryCyclesByCore, (coreCycles, core) => ({
    invalidations: 0,
    upgrades: 0,
    transfers: 0,
    memoryCycles: coreCycles,
    cycles: coreCycles + clock.instructionsByCore[core],
  }));

  return {
    version: 1,
    trace: {
      format: trace.format,
      records: hits + misses + skipped + maintenance,
      instructions: counters[RecordCounter.Instructions],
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
    classes: classCounts((outcome) => total(Counter.Classes + outcome)),
    sharing: { true: 0, false: 0 },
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
    classes: classCounts((outcome) => outcomes[outcome]),
    memoryCycles: cycles,
  };
}

function classCounts(countOf: (outcome: Outcome) => number): ClassCounts {
  return Object.fromEntries(MISS_CLASSES.map((name, index) => [name, countOf(Outcome.Cold + index)])) as ClassCounts;
}
