// Turns the counts that a stack algorithm gives for a lone LRU cache into the report that a run of that cache gives.
import { type LruFamily, type MemberCounts, WHOLE_LINE_WRITE } from '../../analysis/reuse/lru-family';
import { sum } from '../../base/words';
import type { Config } from '../../config/resolve';
import { Counter, MemoryCounter, RecordCounter } from '../../engine/codes/counters';
import { hasSubblocks } from '../../engine/machine';
import { Outcome } from '../../engine/result';
import { buildReport } from '../../report/build';
import type { Report } from '../../report/report';
import { Simulation } from '../../run/simulation';
import { needsScheduling } from '../../timing';
import { Cause } from '../../timing/ledger';
import type { TraceSummary } from '../../trace/decode/decoding';
import { Operation } from '../../trace/records';

/** A family searches a set way by way. */
const MOST_WAYS = 32;

/** Whether the machine is one write-back LRU cache with no other mechanism, so that it has the stack property. */
export function isLoneLru({ machine, regions }: Config): boolean {
  const { caches, tlbs, coreIds, rules } = machine;
  const [spec] = caches;
  if (caches.length !== 1 || tlbs.length > 0 || coreIds.length > 1 || regions.length > 0) return false;
  const isLru = spec.replacement === 'lru' && spec.ways <= MOST_WAYS && rules.shadow === 'lru';
  const writesBack = spec.write === 'back' && spec.writeAllocate && !spec.readOnly;
  const hasMechanism = spec.lock.length > 0 || spec.victim > 0 || spec.prefetch !== null || hasSubblocks(spec);
  const isTied = spec.inclusion !== 'non-inclusive';
  return isLru && writesBack && !hasMechanism && !isTied && rules.straddle !== 'whole' && !needsScheduling(machine);
}

/** Puts the counts into an engine that has not run, so that the report is made in the usual way. */
export function loneLruReport(config: Config, trace: TraceSummary, family: LruFamily, counts: MemberCounts): Report {
  const { rules, memory } = config.machine;
  const { simulator, clock, regions } = new Simulation(config);
  const [[{ counters, spec }]] = simulator.instances;
  const misses = sum(counts.misses);
  const reads = misses - (rules.fullLineWrite === 'fetch' ? 0 : counts.misses[WHOLE_LINE_WRITE]);
  const writebacks = counts.writebacks + (rules.flushAtEnd ? counts.dirtyAtEnd : 0);
  // The final flush takes no time.
  const [writes, timedWrites] = rules.writebacks === 'silent' ? [0, 0] : [writebacks, counts.writebacks];

  counters.set(byRequest(counts.accesses), Counter.Accesses);
  counters.set(byRequest(counts.misses), Counter.Misses);
  counters[Counter.Classes + Outcome.Cold] = counts.cold;
  counters[Counter.Classes + Outcome.Conflict] = counts.conflict;
  counters[Counter.Classes + Outcome.Capacity] = misses - counts.cold - counts.conflict;
  counters[Counter.Evictions] = counts.evictions;
  counters[Counter.Writebacks] = writebacks;

  const traffic = simulator.hierarchy.memoryCounters;
  traffic[MemoryCounter.Reads] = reads;
  traffic[MemoryCounter.Writes] = writes;
  traffic[MemoryCounter.BytesRead] = counters[Counter.BytesIn] = reads * spec.line;
  traffic[MemoryCounter.BytesWritten] = counters[Counter.BytesOut] = writes * spec.line;

  const port = simulator.countersOf(0);
  port[RecordCounter.Instructions] = family.fetches;
  port[RecordCounter.Skipped] = family.skipped;
  port[RecordCounter.Misses] = counts.recordMisses;
  port[RecordCounter.Hits] = family.records - family.skipped - counts.recordMisses;

  const { ticksByPart, ticksByCore, firstCause, timeBase } = clock.ledger;
  const memoryCycle = timeBase.cycleOf(memory);
  ticksByCore[0] = ticksByPart[0] = sum(counts.accesses) * spec.latency * timeBase.cycleOf(spec);
  clock.instructions(0, family.fetches);
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryReads] = reads * memory.latency * memoryCycle;
  ticksByCore[0] += ticksByPart[firstCause + Cause.MemoryWrites] = timedWrites * memory.writeLatency * memoryCycle;
  return buildReport({ simulator, clock, regions, warmupRecords: config.warmup, trace });
}

function byRequest(byKind: ArrayLike<number>): number[] {
  return [byKind[Operation.Read], byKind[Operation.Write] + byKind[WHOLE_LINE_WRITE], byKind[Operation.Fetch]];
}
