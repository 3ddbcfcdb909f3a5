import type { RecordObserver, Slice } from '../analysis/records/record-observer';
import { RegionMap } from '../base/region-map';
import { RegionTotals } from '../analysis/records/region-totals';
import { SourceProfile } from '../analysis/records/source-profile';
import type { Problem } from '../base/problem';
import { counted } from '../base/words';
import type { Config } from '../config/resolve';
import { BatchResults } from '../engine/observer';
import type { Foresight } from '../engine/replacement/next-use-tables';
import { Simulator } from '../engine/simulator';
import { buildReport } from '../report/build';
import type { Report } from '../report/report';
import { createClock, type TimingModel } from '../timing';
import { ScheduledClock } from '../timing/scheduler/clock';
import type { TraceSummary } from '../trace/decode/decoding';
import { BATCH_CAPACITY, type Directive, type RecordBatch } from '../trace/records';
import { TalliedBatches } from './tallied-batch';
import { TimedSlices } from './timed-slices';

type SliceSimulator = (from: number, to: number) => void;

/** One config on one trace: takes batches of records, and gives the report. */
export class Simulation {
  readonly clock: TimingModel;
  readonly simulator: Simulator;
  readonly regions = new RegionTotals(new RegionMap());
  readonly source: SourceProfile;
  /** Complete after `finish`. */
  readonly warnings: Problem[] = [];
  private readonly observers: RecordObserver[] = [];
  private readonly results = new BatchResults(BATCH_CAPACITY);
  private readonly timed: TimedSlices;
  private readonly tallied: TalliedBatches | undefined;
  private warmupRecords = 0;
  private isCounting = false;

  constructor(
    readonly config: Config,
    spareFields = 0,
    foresight?: Foresight,
  ) {
    this.clock = createClock(config.machine, config.warmup);
    this.source = new SourceProfile(config.machine.coreIds.length, this.regions.map);
    this.tallied = TalliedBatches.for(config, this.clock, this.regions, this.source);
    this.timed = new TimedSlices(this.clock);
    this.simulator = new Simulator(config.machine, this.clock, spareFields, foresight);
    for (const region of config.regions) this.regions.declare(region);
  }

  /** Observers hear of each slice in the order in which they were added. */
  observe(...observers: RecordObserver[]): void {
    this.observers.push(...observers);
  }

  /** `simulateSlice` takes the simulator's place, for a caller that goes record by record. */
  consume(batch: RecordBatch, simulateSlice?: SliceSimulator): void {
    const { tally, directives } = batch;
    if (
      tally &&
      this.tallied &&
      this.isCounting &&
      directives.length === 0 &&
      this.observers.length === 0 &&
      !simulateSlice
    ) {
      this.simulator.simulate(batch, 0, batch.count, this.results, true);
      return this.tallied.count(batch, tally, this.results);
    }
    let from = 0;
    for (const directive of batch.directives) {
      this.simulate(batch, from, directive.index, simulateSlice);
      from = directive.index;
      this.apply(directive);
    }
    this.simulate(batch, from, batch.count, simulateSlice);
  }

  finish(summary: TraceSummary): Report {
    const { simulator, clock, regions, warmupRecords, warnings } = this;
    warnings.push(...summary.warnings);
    if (!this.isCounting && warmupRecords > 0) {
      const message = `Nothing was counted: the warm-up takes the whole trace of ${counted(warmupRecords, 'record')}`;
      warnings.push({ severity: 'warning', code: 'all-warmup', message });
    }
    simulator.finish();
    this.timed.deliver();
    if (!this.isCounting) simulator.resetCounters();
    return buildReport({
      simulator,
      clock,
      regions,
      source: this.source,
      warmupRecords,
      trace: { ...summary, warnings },
    });
  }

  private apply(directive: Directive): void {
    if (directive.type === 'region') this.regions.declare(directive.region);
    if (directive.type === 'source') this.source.add(directive.source, directive.line);
    for (const observer of this.observers) observer.onDirective?.(directive);
  }

  private simulate(batch: RecordBatch, start: number, end: number, simulateSlice?: SliceSimulator): void {
    const { observers, results } = this;
    for (let from = start; from < end;) {
      const warmupLeft = this.config.warmup - this.warmupRecords;
      const isWarmup = warmupLeft > 0;
      if (!isWarmup && !this.isCounting) this.startCounting();

      const slice: Slice = {
        batch,
        from,
        to: isWarmup ? Math.min(end, from + warmupLeft) : end,
        results,
        isWarmup,
        isTimedLater: this.clock instanceof ScheduledClock,
      };
      for (const observer of observers) slice.to = observer.beforeSlice?.(slice) ?? slice.to;
      const isObserved = observers.length > 0 || this.regions.map.names.length > 0 || this.source.lines.length > 0;
      const listeners = this.timed.open(slice, isObserved && !simulateSlice);
      if (simulateSlice) simulateSlice(from, slice.to);
      else this.simulator.simulate(batch, from, slice.to, isObserved ? results : null);
      for (const observer of simulateSlice ? observers : [this.regions, this.source, ...observers]) {
        const listener = observer.afterSlice?.(slice);
        if (listener) listeners.push(listener);
      }
      this.timed.deliver();

      if (isWarmup) this.warmupRecords += slice.to - from;
      from = slice.to;
    }
  }

  private startCounting(): void {
    this.isCounting = true;
    this.simulator.resetCounters();
    this.timed.startCounting();
    for (const observer of this.observers) observer.onCountingStarts?.();
  }
}
