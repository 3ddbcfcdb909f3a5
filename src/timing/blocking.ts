import type { Clock } from '../engine/clock';
import { cachesAndTlbs, type Machine } from '../engine/machine';

const enum Event {
  Coherence,
  MemoryRead,
  MemoryWrite,
  Walk,
}

/** Serves one record at a time: a record costs the latency of everything that it causes. */
export class BlockingClock implements Clock {
  /** What cycles are spent on: each cache, then coherence, memory reads, memory writes and, if there is one, the TLB. */
  readonly parts: string[];
  readonly cyclesByPart: Float64Array;
  readonly memoryCyclesByCore: Float64Array;
  readonly instructionsByCore: Float64Array;
  /** By event: an access of each cache and TLB, and then each `Event`. */
  private readonly latencies: Float64Array;
  private readonly partOfEvent: Int32Array;
  private readonly firstEvent: number;
  private readonly tlbPart: number;
  private prefetchDepth = 0;
  private isWalking = false;
  /** The cost so far of the current record. In an array, because a field would box a large number. */
  private readonly pending = new Float64Array(1);

  constructor(machine: Machine) {
    const { caches, tlbs, coherence, memory, pageWalk, coreIds } = machine;
    this.parts = [...caches.map(({ name }) => name), 'coherence', 'memory reads', 'memory writes'];
    this.tlbPart = this.parts.length;
    if (tlbs.length > 0) this.parts.push('TLBs');
    this.firstEvent = caches.length + tlbs.length;
    this.latencies = Float64Array.of(
      ...cachesAndTlbs(machine).map(({ latency }) => latency),
      ...[coherence.latency, memory.latency, memory.writeLatency, pageWalk.latency],
    );
    this.partOfEvent = Int32Array.from(this.latencies, (_, event) =>
      event < caches.length ? event : event < this.firstEvent ? this.tlbPart : event - tlbs.length,
    );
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
    this.charge(this.firstEvent + Event.Coherence);
  }

  memoryRead(): void {
    this.charge(this.firstEvent + Event.MemoryRead);
  }

  memoryWrite(): void {
    this.charge(this.firstEvent + Event.MemoryWrite);
  }

  beginPrefetch(): void {
    this.prefetchDepth++;
  }

  endPrefetch(): void {
    this.prefetchDepth--;
  }

  beginWalk(): void {
    this.charge(this.firstEvent + Event.Walk);
    this.isWalking = true;
  }

  endWalk(): void {
    this.isWalking = false;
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

  private charge(event: number): void {
    if (this.prefetchDepth > 0) return;
    const latency = this.latencies[event];
    this.cyclesByPart[this.isWalking ? this.tlbPart : this.partOfEvent[event]] += latency;
    this.pending[0] += latency;
  }
}
