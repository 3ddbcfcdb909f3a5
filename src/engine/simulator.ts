import { sum } from '../base/words';
import { InstructionFinder } from '../trace/instruction-finder';
import { EVERYTHING, Operation, type RecordBatch } from '../trace/records';
import type { Cache } from './cache/cache';
import type { Clock } from './clock';
import { RecordCounter } from './counters';
import { Hierarchy } from './hierarchy/hierarchy';
import type { Machine } from './machine';
import type { BatchResults } from './observer';
import { takesNotes } from './notes';
import { Port } from './port';
import { prefetcherNamed } from './prefetch';
import type { Foresight } from './replacement/next-use-tables';
import { Outcome } from './result';
import type { Tracer } from './tracer';
import { Translation } from './translation/translation';

/** The functional pass: takes records in trace order and decides what happens to each. */
export class Simulator {
  readonly hierarchy: Hierarchy;
  readonly translation: Translation;
  /** The instances of each of `cachesAndTlbs`. */
  readonly instances: Cache[][];
  readonly ports: Port[];
  private readonly instructions: InstructionFinder | null;
  private readonly takesNotes: boolean;

  constructor(
    readonly machine: Machine,
    private readonly clock: Clock,
    spareFields: number,
    foresight?: Foresight,
  ) {
    const hierarchy = (this.hierarchy = new Hierarchy(machine, clock, spareFields, foresight));
    const translation = (this.translation = new Translation(machine, hierarchy, clock, foresight));
    this.instances = [...hierarchy.instances, ...translation.instances];
    this.ports = machine.coreIds.map((_, core) => new Port(core, machine, hierarchy, translation, clock));
    const needsInstructions = machine.caches.some(
      ({ prefetch }) => prefetch && prefetcherNamed(prefetch.kind).needsInstructions,
    );
    this.instructions = needsInstructions ? new InstructionFinder(machine.coreIds.length) : null;
    this.takesNotes = takesNotes(machine);
  }

  /** Summed over the cores. */
  count(counter: RecordCounter): number {
    return this.ports.reduce((total, { counters }) => total + counters[counter], 0);
  }

  /** Simulates records `from` up to `to`. Cache observers hear of every hit only if `results` is given. */
  simulate(batch: RecordBatch, from: number, to: number, results: BatchResults | null, isSparse = false): void {
    const { operations, cores, highs, lows, sizes } = batch;
    const { instructions } = this;
    const notes = this.takesNotes ? results : null;
    notes?.notes.fill(0, from, to);
    notes?.hitChances.fill(1, from, to);
    if (results !== null) results.servedCount = 0;
    instructions?.startAt(from);
    this.clock.beginSlice(batch, from, to);
    for (let index = from; index < to;) {
      const core = cores[index];
      const port = this.ports[core];
      index = port.skipHotHits(batch, index, to, isSparse ? null : results);
      if (index === to || cores[index] !== core) continue;

      if (results !== null) results.current = index;
      if (instructions !== null) this.noteInstruction(instructions, batch, index);
      const operation = operations[index];
      const result =
        operation < Operation.Flush
          ? port.serve(operation, highs[index], lows[index], sizes[index])
          : this.maintain(core, operation, highs[index], lows[index], sizes[index]);
      const cycles = this.clock.endRecord(core, index);
      if (results !== null) {
        results.results[index] = result;
        results.cycles[index] = cycles;
        if (isSparse) results.served[results.servedCount++] = index;
      }
      if (notes !== null) {
        notes.notes[index] = this.hierarchy.current.notes;
        notes.hitChances[index] = this.hierarchy.current.hitChance[0];
      }
      index++;
    }
    instructions?.passTo(batch, to);
    if (batch.instructionCounts)
      this.ports[0].counters[RecordCounter.Instructions] += sum(batch.instructionCounts.subarray(from, to));
    for (const port of this.ports) port.settle();
    this.clock.endSlice();
  }

  resetCounters(): void {
    for (const { counters } of this.ports) counters.fill(0);
    this.hierarchy.resetCounters();
    this.translation.resetCounters();
    this.clock.reset();
  }

  trace(tracer: Tracer | null): void {
    this.hierarchy.trace(tracer);
    this.translation.trace(tracer);
  }

  finish(): void {
    this.clock.stop();
    this.hierarchy.current.beginRecord(0, false);
    this.hierarchy.current.set(0, 0, 0, 0);
    if (this.machine.rules.flushAtEnd) this.hierarchy.flush(0, 0, EVERYTHING);
  }

  private noteInstruction(instructions: InstructionFinder, batch: RecordBatch, index: number): void {
    instructions.find(batch, index);
    this.hierarchy.current.instructionHigh = instructions.high;
    this.hierarchy.current.instructionLow = instructions.low;
  }

  private maintain(core: number, operation: Operation, high: number, low: number, recordSize: number): Outcome {
    const size = this.machine.rules.straddle === 'ignore' ? Math.min(1, recordSize) : recordSize;
    this.ports[core].counters[RecordCounter.Maintenance]++;
    this.hierarchy.current.beginRecord(core, false);
    this.hierarchy.current.set(core, high, low, 0);
    if (operation === Operation.Flush) {
      this.hierarchy.flush(high, low, size);
      return Outcome.Flush;
    }
    this.hierarchy.invalidate(high, low, size);
    return Outcome.Invalidate;
  }
}
