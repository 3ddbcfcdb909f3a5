// The commonest machine has a loop of its own, in WebAssembly. Its report is the one that the engine would give.
import code from '../../.cache/wasm/plain-lru.base64?raw';
import { sum } from '../base/words';
import { instantiate, isTrap, type WasmExports, type WasmValue } from '../base/wasm';
import { type Config, readSettingsOf } from '../config/resolve';
import { type Machine, pathOf } from '../engine/machine';
import type { Report } from '../report/report';
import type { RecordBatch } from '../trace/records';
import type { ReadHooks, RecordSource } from '../trace/source';
import { type CacheCounts, hasOnlyAccesses, isPlainLru, NeedsTheEngine, reporterFor } from './plain-counts';

type Column = 'highs' | 'lows' | 'sizes';

/** These three are as wasm/plain-lru.ts has them. */
interface Kernel extends WasmExports, Record<Column | 'operations' | 'totals', WasmValue> {
  begin(lineBits: number, caches: number, fetchesFullLines: boolean, isSilent: boolean, writesOnModify: boolean): void;
  addCache(index: number, sets: number, ways: number, instructionsBelow: number, dataBelow: number): void;
  connect(firstForInstructions: number, firstForData: number): void;
  consume(records: number): number;
  flush(cache: number): void;
  countsOf(cache: number): number;
}

const enum Count {
  Accesses = 0,
  Misses = 3,
  Cold = 6,
  Conflict,
  Evictions,
  Writebacks,
  Reads,
  Width,
}

const enum Total {
  MissedRecords,
  SkippedRecords,
  Fetches,
  MemoryReads,
  MemoryWrites,
  Width,
}

const MEMORY = -1;
const MOST_LINES = 2 ** 24;
/** Each takes much address space, so one that is not large is used again. */
const idleKernels: Kernel[] = [];
const LARGEST_KEPT_BYTES = 64 * 1024 * 1024;

export function fitsPlainLru(config: Config): boolean {
  const { caches, rules } = config.machine;
  const hasOneLine = caches.every(({ line }) => line === caches[0].line && line > 1);
  const isSmall = sum(caches.map(({ sets, ways }) => sets * ways)) <= MOST_LINES;
  return (
    isPlainLru(config) &&
    config.warmup === 0 &&
    hasOneLine &&
    isSmall &&
    rules.straddle === 'split' &&
    rules.evict === 'after-fetch'
  );
}

/** Undefined if the config or the trace needs the engine, which must then read the trace again. */
export async function plainLruReport(
  config: Config,
  records: RecordSource,
  hooks: Partial<ReadHooks> = {},
): Promise<Report | undefined> {
  const kernel = fitsPlainLru(config) ? (idleKernels.pop() ?? instantiate<Kernel>(code)) : undefined;
  if (!kernel) return undefined;
  const { machine } = config;
  let count = 0;
  try {
    setUp(kernel, machine);
    const reading = records(readSettingsOf(config), {
      recordsWithLines: 0,
      ...hooks,
      onBatch(batch) {
        consume(kernel, batch);
        hooks.onBatch?.(batch);
        count += batch.count;
      },
    });
    // A thread that decodes is starting meanwhile.
    const reportOf = reporterFor(config);
    const trace = await reading;
    const timed = countsIn(kernel, machine);
    if (machine.rules.flushAtEnd) machine.caches.forEach((_, cache) => kernel.flush(cache));
    const { caches, totals } = countsIn(kernel, machine);
    const [fetches, skipped, misses] = [
      totals[Total.Fetches],
      totals[Total.SkippedRecords],
      totals[Total.MissedRecords],
    ];
    return reportOf(trace, {
      caches,
      records: { all: count, fetches, skipped, misses },
      memory: { reads: totals[Total.MemoryReads], writes: totals[Total.MemoryWrites] },
      timed: {
        accesses: timed.caches.map(({ accesses }) => sum(accesses)),
        reads: timed.totals[Total.MemoryReads],
        writes: timed.totals[Total.MemoryWrites],
      },
    });
  } catch (error) {
    if (error instanceof NeedsTheEngine || isTrap(error)) return undefined;
    throw error;
  } finally {
    if (kernel.memory.buffer.byteLength <= LARGEST_KEPT_BYTES) idleKernels.push(kernel);
  }
}

function setUp(kernel: Kernel, { caches, rules }: Machine): void {
  const paths = [pathOf(caches, 'instructions'), pathOf(caches, 'data')];
  const below = (cache: number) =>
    paths.map((path) => path.find((other) => other > cache) ?? MEMORY) as [number, number];
  kernel.begin(
    Math.log2(caches[0].line),
    caches.length,
    rules.fullLineWrite === 'fetch',
    rules.writebacks === 'silent',
    rules.modify === 'read-write',
  );
  caches.forEach(({ sets, ways }, cache) => kernel.addCache(cache, sets, ways, ...below(cache)));
  kernel.connect(...below(-1));
}

function consume(kernel: Kernel, batch: RecordBatch): void {
  const { buffer } = kernel.memory;
  for (const column of ['highs', 'lows', 'sizes'] as const)
    new Int32Array(buffer, kernel[column].value).set(batch[column].subarray(0, batch.count));
  new Uint8Array(buffer, kernel.operations.value).set(batch.operations.subarray(0, batch.count));
  if (!hasOnlyAccesses(batch) || !kernel.consume(batch.count)) throw new NeedsTheEngine();
}

function countsIn(kernel: Kernel, machine: Machine): { caches: CacheCounts[]; totals: number[] } {
  const read = (at: number, length: number) => Array.from(new BigUint64Array(kernel.memory.buffer, at, length), Number);
  const caches = machine.caches.map((_, cache) => {
    const counts = read(kernel.countsOf(cache), Count.Width);
    return {
      accesses: counts.slice(Count.Accesses, Count.Misses),
      misses: counts.slice(Count.Misses, Count.Cold),
      ...{ cold: counts[Count.Cold], conflict: counts[Count.Conflict], evictions: counts[Count.Evictions] },
      ...{ writebacks: counts[Count.Writebacks], reads: counts[Count.Reads] },
    };
  });
  return { caches, totals: read(kernel.totals.value, Total.Width) };
}
