import { EVERYTHING, Operation, type RecordBatch } from '../trace/records';
import type { Clock } from './clock';
import { RecordCounter } from './counters';
import { Hierarchy } from './hierarchy';
import type { Machine } from './machine';
import type { BatchResults } from './observer';
import { Port } from './port';
import { Outcome } from './result';

/** The functional pass: takes records in trace order and decides what happens to each. */
export class Simulator {
  readonly hierarchy: Hierarchy;
  readonly ports: Port[];

  constructor(
    readonly machine: Machine,
    private readonly clock: Clock,
    spareFields: number,
  ) {
    this.hierarchy = new Hierarchy(machine, clock, spareFields);
    this.ports = machine.coreIds.map((_, core) => new Port(core, this.hierarchy, machine.rules, clock));
  }

  /** Summed over the cores. */
  count(counter: RecordCounter): number {
    return this.ports.reduce((total, { counters }) => total + counters[counter], 0);
  }

  /** Simulates records `from` up to `to`. Cache observers hear of every hit only if `results` is given. */
  simulate(batch: RecordBatch, from: number, to: number, results: BatchResults | null): void {
    const { operations, cores, highs, lows, sizes } = batch;
    for (let index = from; index < to;) {
      const core = cores[index];
      const port = this.ports[core];
      index = port.skipHotHits(batch, index, to, results);
      if (index === to || cores[index] !== core) continue;

      if (results !== null) results.current = index;
      const operation = operations[index];
      const result =
        operation < Operation.Flush
          ? port.serve(operation, highs[index], lows[index], sizes[index])
          : this.maintain(core, operation, highs[index], lows[index], sizes[index]);
      const cycles = this.clock.endRecord(core);
      if (results !== null) {
        results.results[index] = result;
        results.cycles[index] = cycles;
      }
      index++;
    }
    for (const port of this.ports) port.settle();
  }

  resetCounters(): void {
    for (const { counters } of this.ports) counters.fill(0);
    this.hierarchy.resetCounters();
    this.clock.reset();
  }

  finish(): void {
    this.clock.stop();
    this.hierarchy.current.set(0, 0, 0, 0);
    if (this.machine.rules.flushAtEnd) this.hierarchy.flush(0, 0, EVERYTHING);
  }

  private maintain(core: number, operation: Operation, high: number, low: number, recordSize: number): Outcome {
    const size = this.machine.rules.straddle === 'ignore' ? Math.min(1, recordSize) : recordSize;
    this.ports[core].counters[RecordCounter.Maintenance]++;
    this.hierarchy.current.set(core, high, low, 0);
    if (operation === Operation.Flush) {
      this.hierarchy.flush(high, low, size);
      return Outcome.Flush;
    }
    this.hierarchy.invalidate(high, low, size);
    return Outcome.Invalidate;
  }
}
