// The reports of many lone LRU caches from one pass. They are those that each cache's own run would give.
import { RegionMap } from '../../base/region-map';
import { RegionTotals } from '../../analysis/region-totals';
import { LruFamily, type MemberCounts, WHOLE_LINE_WRITE } from '../../analysis/reuse/lru-family';
import { sum } from '../../base/words';
import { type Config, readSettingsOf } from '../../config/resolve';
import { Counter, MemoryCounter, RecordCounter } from '../../engine/counters';
import { needsEquipment } from '../../engine/equipped-cache';
import { Outcome } from '../../engine/result';
import { Simulator } from '../../engine/simulator';
import { buildReport } from '../../report/build';
import type { Report } from '../../report/report';
import { needsScheduling } from '../../timing';
import { BlockingClock } from '../../timing/blocking';
import { Cause } from '../../timing/ledger';
import type { TraceSummary } from '../../trace/decoding';
import { Operation, type RecordBatch } from '../../trace/records';
import type { RecordSource } from '../../trace/source';

/** A set is searched way by way. */
const MOST_WAYS = 32;

/** Configs with the same key can share a pass. Undefined for one that needs its own. */
export function familyKeyOf({ machine, warmup, regions }: Config): string | undefined {
  const { caches, tlbs, coreIds, rules } = machine;
  const [spec] = caches;
  const isLone = caches.length === 1 && tlbs.length === 0 && coreIds.length === 1 && regions.length === 0;
  const isPlainLru = spec.replacement === 'lru' && spec.write === 'back' && spec.writeAllocate && !needsEquipment(spec);
  const hasPlainRules = rules.straddle !== 'whole' && rules.shadow === 'lru' && !needsScheduling(machine);
  if (!isLone || !isPlainLru || !hasPlainRules || spec.ways > MOST_WAYS || spec.inclusion !== 'non-inclusive')
    return undefined;
  return [spec.line, spec.holds, warmup, rules.straddle, rules.modify].join();
}

class NeedsOwnRuns extends Error {}

function hasMoreThanAccesses({ directives, operations, count, instructionCounts }: RecordBatch): boolean {
  const used = operations.subarray(0, count);
  const hasMaintenance = used.includes(Operation.Flush) || used.includes(Operation.Invalidate);
  return (
    hasMaintenance ||
    instructionCounts !== undefined ||
    directives.some(({ type }) => type === 'region' || type === 'source')
  );
}

/** Null if the trace turns out to need a run for each. */
export async function reportsOfFamily(
  { configs }: { configs: Config[] },
  records: RecordSource,
): Promise<Report[] | null> {
  const [{ machine, warmup }] = configs;
  const family = new LruFamily(
    configs.map((config) => config.machine.caches[0]),
    machine.rules,
  );
  let warmupLeft = warmup;
  function onBatch(batch: RecordBatch): void {
    if (hasMoreThanAccesses(batch)) throw new NeedsOwnRuns();
    const warm = Math.min(warmupLeft, batch.count);
    family.consume(batch, 0, warm);
    if (warm > 0 && (warmupLeft -= warm) === 0) family.resetCounts();
    family.consume(batch, warm, batch.count);
  }
  try {
    const trace = await records(readSettingsOf(configs[0]), { onBatch });
    if (warmupLeft > 0 || family.records === 0) return null;
    return configs.map((config, member) => reportOf(config, family, family.countsOf(member), trace));
  } catch (error) {
    if (error instanceof NeedsOwnRuns) return null;
    throw error;
  }
}

/** Puts the counts into an engine that has not run, so that the report is made in the usual way. */
function reportOf({ machine, warmup }: Config, family: LruFamily, counts: MemberCounts, trace: TraceSummary): Report {
  const { rules, memory } = machine;
  const [{ line }] = machine.caches;
  const clock = new BlockingClock(machine);
  const simulator = new Simulator(machine, clock, 0);
  const misses = sum(counts.misses);
  const reads = misses - (rules.fullLineWrite === 'fetch' ? 0 : counts.misses[WHOLE_LINE_WRITE]);
  const writebacks = counts.writebacks + (rules.flushAtEnd ? counts.dirtyAtEnd : 0);
  const [writes, timedWrites] = rules.writebacks === 'silent' ? [0, 0] : [writebacks, counts.writebacks];

  const [{ counters: cache }] = simulator.hierarchy.caches;
  counts.accesses.forEach((accesses, kind) => {
    cache[Counter.Accesses + (kind === WHOLE_LINE_WRITE ? Operation.Write : kind)] += accesses;
    cache[Counter.Misses + (kind === WHOLE_LINE_WRITE ? Operation.Write : kind)] += counts.misses[kind];
  });
  cache[Counter.Classes + Outcome.Cold] = counts.cold;
  cache[Counter.Classes + Outcome.Conflict] = counts.conflict;
  cache[Counter.Classes + Outcome.Capacity] = misses - counts.cold - counts.conflict;
  cache[Counter.Evictions] = counts.evictions;
  cache[Counter.Writebacks] = writebacks;

  const { counters: traffic } = simulator.hierarchy.memory;
  [traffic[MemoryCounter.Reads], traffic[MemoryCounter.Writes]] = [reads, writes];
  traffic[MemoryCounter.BytesRead] = cache[Counter.BytesIn] = reads * line;
  traffic[MemoryCounter.BytesWritten] = cache[Counter.BytesOut] = writes * line;

  const [{ counters: port }] = simulator.ports;
  port[RecordCounter.Instructions] = family.fetches;
  port[RecordCounter.Skipped] = family.skipped;
  port[RecordCounter.Misses] = counts.recordMisses;
  port[RecordCounter.Hits] = family.records - family.skipped - counts.recordMisses;

  const { ticksByPart, ticksByCore, firstCause, timeBase } = clock.ledger;
  clock.plainHits(0, 0, sum(counts.accesses));
  clock.instructions(0, family.fetches);
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryReads] = reads * memory.latency * timeBase.cycleOf(memory);
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryWrites] =
    timedWrites * memory.writeLatency * timeBase.cycleOf(memory);
  return buildReport({ simulator, clock, regions: new RegionTotals(new RegionMap()), warmupRecords: warmup, trace });
}
