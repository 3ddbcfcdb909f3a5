import type { Clock } from '../engine/clock';
import type { Machine } from '../engine/machine';

/** Serves one record at a time: a record costs the latency of everything that it causes. */
export class BlockingClock implements Clock {
  /** What cycles are spent on: each cache, then coherence, memory reads and memory writes. */
  readonly parts: string[];
  readonly cyclesByPart: Float64Array;
  readonly memoryCyclesByCore: Float64Array;
  readonly instructionsByCore: Float64Array;
  private readonly latencies: Float64Array;
  private readonly memoryReadPart: number;
  /** The cost so far of the current record. In an array, because a field would box a large number. */
  private readonly pending = new Float64Array(1);

  constructor({ caches, coherence, memory, coreIds }: Machine) {
    this.parts = [...caches.map(({ name }) => name), 'coherence', 'memory reads', 'memory writes'];
    this.latencies = Float64Array.of(
      ...caches.map(({ latency }) => latency),
      coherence.latency,
      memory.latency,
      memory.writeLatency,
    );
    this.memoryReadPart = caches.length + 1;
    this.cyclesByPart = new Float64Array(this.parts.length);
    this.memoryCyclesByCore = new Float64Array(coreIds.length);
    this.instructionsByCore = new Float64Array(coreIds.length);
  }

  /** What the current record has cost so far. */
  get pendingCycles(): number {
    return this.pending[0];
  }

  cacheAccess(cache: number): void {
    this.charge(cache);
  }

  coherence(): void {
    this.charge(this.memoryReadPart - 1);
  }

  memoryRead(): void {
    this.charge(this.memoryReadPart);
  }

  memoryWrite(): void {
    this.charge(this.memoryReadPart + 1);
  }

  endRecord(core: number): number {
    const cycles = this.pending[0];
    this.pending[0] = 0;
    this.memoryCyclesByCore[core] += cycles;
    return cycles;
  }

  plainHits(core: number, cache: number, count: number): void {
    this.cyclesByPart[cache] += count * this.latencies[cache];
    this.memoryCyclesByCore[core] += count * this.latencies[cache];
  }

  plainHitCost(cache: number): number {
    return this.latencies[cache];
  }

  instructions(core: number, count: number): void {
    this.instructionsByCore[core] += count;
  }

  stop(): void {
    this.latencies.fill(0);
  }

  reset(): void {
    for (const totals of [this.cyclesByPart, this.memoryCyclesByCore, this.instructionsByCore]) totals.fill(0);
  }

  private charge(part: number): void {
    const latency = this.latencies[part];
    this.cyclesByPart[part] += latency;
    this.pending[0] += latency;
  }
}
