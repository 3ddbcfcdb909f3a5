// The reports of many lone LRU caches from one pass. They are those that each cache's own run would give.
import { LruFamily, type MemberCounts, WHOLE_LINE_WRITE } from '../../analysis/reuse/lru-family';
import { sum } from '../../base/words';
import { type Config, readSettingsOf } from '../../config/resolve';
import type { Report } from '../../report/report';
import { Operation, type RecordBatch } from '../../trace/records';
import type { RecordSource } from '../../trace/source';
import { hasOnlyAccesses, isPlainLru, NeedsTheEngine, type PlainCounts, reporterFor } from '../../run/plain/counts';

/** Configs with the same key can share a pass. Undefined for one that needs its own. */
export function familyKeyOf(config: Config): string | undefined {
  const { caches, rules } = config.machine;
  if (caches.length > 1 || !isPlainLru(config) || rules.straddle === 'whole') return undefined;
  return [caches[0].line, caches[0].holds, config.warmup, rules.straddle, rules.modify].join();
}

function hasMaintenance({ operations, count }: RecordBatch): boolean {
  const used = operations.subarray(0, count);
  return used.includes(Operation.Flush) || used.includes(Operation.Invalidate);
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
    if (!hasOnlyAccesses(batch) || hasMaintenance(batch)) throw new NeedsTheEngine();
    const warm = Math.min(warmupLeft, batch.count);
    family.consume(batch, 0, warm);
    if (warm > 0 && (warmupLeft -= warm) === 0) family.resetCounts();
    family.consume(batch, warm, batch.count);
  }
  try {
    const trace = await records(readSettingsOf(configs[0]), { onBatch });
    if (warmupLeft > 0 || family.records === 0) return null;
    return configs.map((config, member) =>
      reporterFor(config)(trace, countsOf(config, family, family.countsOf(member))),
    );
  } catch (error) {
    if (error instanceof NeedsTheEngine) return null;
    throw error;
  }
}

function countsOf({ machine: { rules } }: Config, family: LruFamily, counts: MemberCounts): PlainCounts {
  const reads = sum(counts.misses) - (rules.fullLineWrite === 'fetch' ? 0 : counts.misses[WHOLE_LINE_WRITE]);
  const writebacks = counts.writebacks + (rules.flushAtEnd ? counts.dirtyAtEnd : 0);
  const [writes, timedWrites] = rules.writebacks === 'silent' ? [0, 0] : [writebacks, counts.writebacks];
  const byRequest = (byKind: ArrayLike<number>) => [
    byKind[Operation.Read],
    byKind[Operation.Write] + byKind[WHOLE_LINE_WRITE],
    byKind[Operation.Fetch],
  ];
  return {
    caches: [{ ...counts, accesses: byRequest(counts.accesses), misses: byRequest(counts.misses), writebacks, reads }],
    records: { all: family.records, fetches: family.fetches, skipped: family.skipped, misses: counts.recordMisses },
    memory: { reads, writes },
    timed: { accesses: [sum(counts.accesses)], reads, writes: timedWrites },
  };
}
