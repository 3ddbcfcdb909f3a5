import type { Snapshot } from '../base/snapshot';
import type { CacheView } from '../engine/cache/cache-view';
import type { RequestKind } from '../engine/level';
import { cachesAndTlbs, type Machine } from '../engine/machine';
import { Operation } from '../trace/records';
import { Cause, Ledger } from './ledger';
import type { TimingModel } from './model';

/** The blocking model where no cost depends on what came before: a record costs the latency of everything that it causes. */
export class BlockingClock implements TimingModel {
  readonly timesLater = false;
  readonly origin = 0;
  readonly pendingOperations = 0;
  readonly ledger: Ledger;
  /** In ticks, by event: an access of each cache and TLB, and then the first four `Cause`s. */
  private readonly latencies: Float64Array;
  private readonly partOfEvent: Int32Array;
  private readonly firstCauseEvent: number;
  private readonly tlbPart: number;
  private readonly ticksByPart: Float64Array;
  private prefetchDepth = 0;
  private isWalking = false;
  /** The cost so far of the current record. In an array, because a field would box a large number. */
  private readonly pending = new Float64Array(1);

  constructor(machine: Machine) {
    const { caches, tlbs, coherence, memory, pageWalk } = machine;
    const { timeBase, ticksByPart } = (this.ledger = new Ledger(machine));
    this.ticksByPart = ticksByPart;
    this.tlbPart = caches.length + Cause.Tlbs;
    this.firstCauseEvent = caches.length + tlbs.length;
    this.latencies = Float64Array.of(
      ...cachesAndTlbs(machine).map((spec) => spec.latency * timeBase.cycleOf(spec)),
      coherence.latency * timeBase.ticksPerCycle,
      memory.latency * timeBase.cycleOf(memory),
      memory.writeLatency * timeBase.cycleOf(memory),
      pageWalk.latency * timeBase.ticksPerCycle,
    );
    this.partOfEvent = Int32Array.from(this.latencies, (_, event) =>
      event < caches.length ? event : event < this.firstCauseEvent ? this.tlbPart : event - tlbs.length,
    );
  }

  get pendingTicks(): number {
    return this.pending[0];
  }

  lookUp({ index }: CacheView): void {
    this.charge(index);
  }

  coherence(): void {
    this.charge(this.firstCauseEvent + Cause.Coherence);
  }

  memory(kind: RequestKind): void {
    this.charge(this.firstCauseEvent + (kind === Operation.Write ? Cause.MemoryWrites : Cause.MemoryReads));
  }

  beginPrefetch(): void {
    this.prefetchDepth++;
  }

  endPrefetch(): void {
    this.prefetchDepth--;
  }

  beginWalk(): void {
    this.charge(this.firstCauseEvent + Cause.Tlbs);
    this.isWalking = true;
  }

  endWalk(): void {
    this.isWalking = false;
  }

  endRecord(core: number): number {
    const ticks = this.pending[0];
    this.pending[0] = 0;
    this.ledger.ticksByCore[core] += ticks;
    return ticks;
  }

  plainHits(core: number, cache: number, count: number): void {
    this.ticksByPart[this.partOfEvent[cache]] += count * this.latencies[cache];
    this.ledger.ticksByCore[core] += count * this.latencies[cache];
  }

  plainHitCost(cache: number): number {
    return this.latencies[cache];
  }

  instructions(core: number, count: number): void {
    this.ledger.instructionsByCore[core] += count;
  }

  stop(): void {
    this.latencies.fill(0);
  }

  reset(): void {
    this.ledger.reset();
  }

  statistics(): null {
    return null;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.latencies);
    snapshot.parts([this.ledger]);
  }

  // No record is timed later, and a sum does not depend on how its events are grouped.
  readonly observe = ignore;
  readonly beginSlice = ignore;
  readonly endSlice = ignore;
  readonly beginRequest = ignore;
  readonly endRequest = ignore;

  private charge(event: number): void {
    if (this.prefetchDepth > 0) return;
    const latency = this.latencies[event];
    this.ticksByPart[this.isWalking ? this.tlbPart : this.partOfEvent[event]] += latency;
    this.pending[0] += latency;
  }
}

function ignore(): void {
  // Nothing to do.
}
