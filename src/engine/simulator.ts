import type { Snapshot, Stateful } from '../base/snapshot';
import { sum } from '../base/words';
import { EVERYTHING, type RecordBatch } from '../trace/records';
import type { Cache } from './cache/cache';
import type { CacheView } from './cache/cache-view';
import { CurrentAccess } from './core/current-access';
import { CurrentRecord } from './core/current-record';
import { Port } from './core/port';
import { type PlainHit, SliceResults } from './core/slice-results';
import { RecordCounter } from './counters';
import type { Clock } from './events/clock';
import type { Tracer } from './events/tracer';
import { Hierarchy } from './hierarchy/hierarchy';
import { estimatesHitChances } from './hit-chances';
import type { Machine, Side } from './machine';
import { DecisionLog } from './replacement/decision-log';
import type { NextUseTables } from './replacement/next-use-tables';
import { Outcome, resultOf } from './result';
import { Translation } from './translation/translation';

/** Whether any record can get a `Note` or a hit chance. */
export function takesNotes({ caches, tlbs }: Machine): boolean {
  return tlbs.length > 0 || caches.some((spec) => spec.victim > 0 || spec.prefetch || estimatesHitChances(spec));
}

/** The functional pass: takes records in trace order and decides what happens to each. */
export class Simulator implements Stateful {
  readonly hierarchy: Hierarchy;
  readonly translation: Translation;
  /** The instances of each of `cachesAndTlbs`. */
  readonly instances: Cache[][];
  readonly ports: Port[];
  readonly record: CurrentRecord;
  readonly current: CurrentAccess;
  readonly decisions = new DecisionLog();
  /** Of the last slice. */
  readonly results: SliceResults;
  /** The caches and TLBs that defer hits. */
  private readonly deferring: Cache[];

  constructor(
    readonly machine: Machine,
    private readonly clock: Clock & Stateful,
    nextUseTables?: NextUseTables,
  ) {
    this.record = new CurrentRecord(machine.coreIds.length);
    this.current = new CurrentAccess(this.record);
    const environment = { current: this.current, clock, decisions: this.decisions, nextUseTables };
    const hierarchy = (this.hierarchy = new Hierarchy(machine, environment));
    const translation = (this.translation = new Translation(machine, hierarchy, environment));
    this.instances = [...hierarchy.instances, ...translation.instances];
    this.deferring = this.instances.flat().filter(({ parts }) => parts.hot !== null);
    this.results = new SliceResults(this.plainHitOf('instructions'), this.plainHitOf('data'), takesNotes(machine));
    const wiring = { ...environment, rules: machine.rules, hierarchy, translation, results: this.results };
    this.ports = machine.coreIds.map((_, core) => new Port(core, wiring));
  }

  /** Summed over the cores. */
  count(counter: RecordCounter): number {
    return this.ports.reduce((total, { counters }) => total + counters[counter], 0);
  }

  /** The cache that a tracer has been given a view of. */
  cacheOf({ index, instance }: CacheView): Cache {
    return this.instances[index][instance];
  }

  /** Simulates the slice of a batch from record `from` up to `to`. */
  simulate(batch: RecordBatch, from: number, to: number): void {
    const { record, clock, ports } = this;
    this.results.clear();
    record.beginSlice(batch, from, to);
    clock.beginSlice(batch, from, to);
    this.serveRecords(batch, from, to);
    for (const { parts } of this.deferring) parts.deferred?.apply();
    record.endSlice(to);
    if (batch.instructionCounts)
      ports[0].counters[RecordCounter.Instructions] += sum(batch.instructionCounts.subarray(from, to));
    for (const port of ports) port.settle();
    clock.endSlice();
  }

  resetCounters(): void {
    for (const { counters } of this.ports) counters.fill(0);
    this.hierarchy.resetCounters();
    this.translation.resetCounters();
    this.clock.reset();
  }

  /** Between slices. While there is a tracer, no hit is deferred. */
  trace(tracer: Tracer | null): void {
    for (const { parts } of this.deferring) parts.hot?.setOff(tracer !== null);
    this.current.tracer = tracer;
  }

  finish(): void {
    this.clock.stop();
    this.current.beginRecord(0, false);
    this.current.setBytes(0, 0, 0);
    if (this.machine.rules.flushAtEnd) this.hierarchy.flush(0, 0, EVERYTHING);
  }

  /** Between slices. */
  saveState(snapshot: Snapshot): void {
    snapshot.arrays(...this.ports.map(({ counters }) => counters));
    snapshot.parts([this.hierarchy, this.translation, this.record.instruction, this.clock]);
  }

  private serveRecords(batch: RecordBatch, from: number, to: number): void {
    const { operations, cores, highs, lows, sizes } = batch;
    const { ports, record, current, clock, results } = this;
    for (let index = from; index < to;) {
      const core = cores[index];
      const port = ports[core];
      index = port.filter.take(batch, index, to);
      if (index === to || cores[index] !== core) continue;
      record.index = index;
      const result = port.serve(operations[index], highs[index], lows[index], sizes[index]);
      results.add(index, result, clock.endRecord(core, index), current.notes, current.hitChance[0]);
      index++;
    }
  }

  private plainHitOf(side: Side): PlainHit {
    const [cache, tlb] = [this.hierarchy, this.translation].map((part) => part.pathOf(0, side).at(0));
    const [cacheTicks, tlbTicks] = [cache, tlb].map((each) => (each ? this.clock.plainHitCost(each.index) : 0));
    const result = resultOf(Outcome.Hit, cache?.index ?? 0);
    return { result, ticks: cacheTicks + tlbTicks, secondLineTicks: cacheTicks };
  }
}
