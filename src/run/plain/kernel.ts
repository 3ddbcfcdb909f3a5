// The commonest machine has a loop of its own, in WebAssembly. Its counts are those that the engine would give.
import { instantiate, isTrap, type WasmExports, type WasmValue } from '../../base/wasm';
import { sum } from '../../base/words';
import type { Config } from '../../config/resolve';
import { type Machine, pathOf } from '../../engine/machine';
import { type AccessColumns, BATCH_CAPACITY } from '../../trace/records';
import { isPlainLru, NeedsTheEngine, type PlainCounts } from './counts';

/** These three are as wasm/plain-lru.ts has them. */
export interface KernelExports extends WasmExports, Record<keyof AccessColumns | 'totals', WasmValue> {
  begin(lineBits: number, caches: number, fetchesFullLines: boolean, isSilent: boolean, writesOnModify: boolean): void;
  addCache(index: number, sets: number, ways: number, instructionsBelow: number, dataBelow: number): void;
  connect(firstForInstructions: number, firstForData: number): void;
  consume(from: number, to: number): number;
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
/** By their code. Each takes much address space, so one that is not large is used again. */
const idleKernels = new Map<string, KernelExports>();
const LARGEST_KEPT_BYTES = 64 * 1024 * 1024;

export function fitsKernel(config: Config): boolean {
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

/** Undefined if the config or the trace needs the engine. `code` is a module's, in base 64. */
export async function withKernel<Exports extends KernelExports, Answer>(
  code: string,
  config: Config,
  use: (kernel: Kernel<Exports>) => Promise<Answer>,
): Promise<Answer | undefined> {
  const wasm = fitsKernel(config) ? (idleKernels.get(code) ?? instantiate<KernelExports>(code)) : undefined;
  if (!wasm) return undefined;
  idleKernels.delete(code);
  try {
    return await use(new Kernel(wasm as Exports, config.machine));
  } catch (error) {
    if (error instanceof NeedsTheEngine || isTrap(error)) return undefined;
    throw error;
  } finally {
    if (wasm.memory.buffer.byteLength <= LARGEST_KEPT_BYTES) idleKernels.set(code, wasm);
  }
}

export class Kernel<Exports extends KernelExports = KernelExports> {
  private records = 0;

  constructor(
    readonly wasm: Exports,
    private readonly machine: Machine,
  ) {
    const { caches, rules } = machine;
    const paths = [pathOf(caches, 'instructions'), pathOf(caches, 'data')];
    const below = (cache: number) =>
      paths.map((path) => path.find((other) => other > cache) ?? MEMORY) as [number, number];
    wasm.begin(
      Math.log2(caches[0].line),
      caches.length,
      rules.fullLineWrite === 'fetch',
      rules.writebacks === 'silent',
      rules.modify === 'read-write',
    );
    caches.forEach(({ sets, ways }, cache) => wasm.addCache(cache, sets, ways, ...below(cache)));
    wasm.connect(...below(-1));
  }

  /** Where the next batch goes. They last until it is consumed. */
  get columns(): AccessColumns {
    const { memory, operations, highs, lows, sizes } = this.wasm;
    const wide = ({ value }: WasmValue) => new Int32Array(memory.buffer, value, BATCH_CAPACITY);
    return {
      operations: new Uint8Array(memory.buffer, operations.value, BATCH_CAPACITY),
      ...{ highs: wide(highs), lows: wide(lows), sizes: wide(sizes) },
    };
  }

  /** Returns where it stopped, which is `to` unless it has watchers and they are full. */
  consume(from: number, to: number): number {
    const end = this.wasm.consume(from, to);
    if (end < 0) throw new NeedsTheEngine();
    this.records += end - from;
    return end;
  }

  counts(): PlainCounts {
    const { wasm } = this;
    const read = (at: number, length: number) => Array.from(new BigUint64Array(wasm.memory.buffer, at, length), Number);
    const caches = this.machine.caches.map((_, cache) => {
      const counts = read(wasm.countsOf(cache), Count.Width);
      return {
        accesses: counts.slice(Count.Accesses, Count.Misses),
        misses: counts.slice(Count.Misses, Count.Cold),
        ...{ cold: counts[Count.Cold], conflict: counts[Count.Conflict], evictions: counts[Count.Evictions] },
        ...{ writebacks: counts[Count.Writebacks], reads: counts[Count.Reads] },
      };
    });
    const totals = read(wasm.totals.value, Total.Width);
    const memory = { reads: totals[Total.MemoryReads], writes: totals[Total.MemoryWrites] };
    return {
      caches,
      records: {
        all: this.records,
        fetches: totals[Total.Fetches],
        skipped: totals[Total.SkippedRecords],
        misses: totals[Total.MissedRecords],
      },
      memory,
      timed: { accesses: caches.map(({ accesses }) => sum(accesses)), ...memory },
    };
  }

  finish(): PlainCounts {
    const { timed } = this.counts();
    if (this.machine.rules.flushAtEnd) this.machine.caches.forEach((_, cache) => this.wasm.flush(cache));
    return { ...this.counts(), timed };
  }
}
