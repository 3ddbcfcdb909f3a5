import { CacheProfile } from '../analysis/misses/cache-profile';
import { Culprits } from '../analysis/misses/culprits';
import { CycleSeries } from '../analysis/timeline/cycle-series';
import { HeatGrid } from '../analysis/timeline/heat-grid';
import { RecordNotes } from '../analysis/records/record-notes';
import { RecordOutcomes } from '../analysis/records/record-outcomes';
import { LineIndex } from '../analysis/records/line-index';
import { LineSharing } from '../analysis/lines/line-sharing';
import { Timeline } from '../analysis/timeline/timeline';
import type { Config } from '../config/resolve';
import { takesNotes } from '../engine/notes';
import type { Foresight } from '../engine/replacement/next-use-tables';
import { Outcome, outcomeOf } from '../engine/result';
import type { Machinery } from './explain/explainer';
import type { Report } from '../report/report';
import type { TraceSummary } from '../trace/decode/decoding';
import type { RecordBatch } from '../trace/records';
import { type CheckpointPlan, Checkpoints } from './checkpoints';
import type { Simulation } from '../run/simulation';
import type { RunSummary } from './charts/views';
import { simulationWithHistory } from './watched';

const MAX_ROWS = 512;
/** Shared between all instances of one cache, so that many cores do not multiply the heatmaps' memory. */
const ROWS_PER_CACHE = 2048;

/** A simulation with the analyses that the editor shows. */
export class Inspection {
  readonly simulation: Simulation;
  readonly timeline = new Timeline();
  readonly lines: LineIndex;
  readonly outcomes = new RecordOutcomes();
  readonly notes: RecordNotes | null;
  /** By cache or TLB, then instance. */
  readonly profiles: CacheProfile[][];
  readonly culprits: Culprits;
  readonly sharing: LineSharing | null;
  readonly machinery: Machinery;
  readonly checkpoints: Checkpoints;
  private batches = 0;
  readonly cycles: CycleSeries;
  private readonly started = performance.now();

  /** Given an `earlier` run of the same records, it only takes checkpoints, and the caller fills in the analyses. */
  constructor(
    readonly config: Config,
    plan?: CheckpointPlan,
    foresight?: Foresight,
    earlier?: Inspection,
  ) {
    const { timeline } = this;
    this.lines = earlier?.lines ?? new LineIndex();
    Object.assign(timeline.axis, earlier?.timeline.axis);
    const machinery = simulationWithHistory(config, foresight);
    const { simulation, record, histories } = machinery;
    this.machinery = machinery;
    this.simulation = simulation;
    this.checkpoints = new Checkpoints(simulation.simulator, plan);
    this.cycles = new CycleSeries(timeline, simulation.simulator);
    this.culprits = new Culprits(simulation.source, simulation.regions.map, record);
    this.profiles = simulation.simulator.instances.map((instances) => {
      const maxRows = Math.min(MAX_ROWS, Math.max(64, ROWS_PER_CACHE / instances.length));
      return instances.map((cache) => {
        const grid = new HeatGrid(cache.spec.sets, maxRows, timeline);
        return new CacheProfile(
          cache,
          grid,
          record,
          simulation.regions.map,
          histories.get(cache) ?? null,
          this.culprits,
        );
      });
    });
    const { coherence } = simulation.simulator.hierarchy;
    this.sharing = coherence && new LineSharing(coherence, config.machine.coreIds.length, record);
    this.notes = takesNotes(config.machine) ? new RecordNotes() : null;
    if (earlier) {
      simulation.observe(record);
      return;
    }
    simulation.observe(...[this.sharing, this.notes].filter((observer) => observer !== null));
    simulation.observe(timeline, record, this.lines, this.outcomes, this.cycles, {
      onCountingStarts: () => {
        for (const profile of this.profiles.flat()) profile.cache.observer = profile;
      },
    });
  }

  /** Unlike the simulation's own `consume`, this lets the run be replayed. */
  consume(batch: RecordBatch, recordsInAll = batch.count): void {
    if (this.batches === 0) this.timeline.expectAtLeast(recordsInAll - this.config.warmup);
    this.checkpoints.beforeBatch(this.batches++);
    this.simulation.consume(batch);
  }

  finish(trace: TraceSummary): RunSummary {
    return this.summaryWith(this.simulation.finish(trace), trace);
  }

  summaryWith(report: Report, trace: TraceSummary): RunSummary {
    return {
      report,
      dialect: trace.dialect,
      machine: this.config.machine,
      axis: this.timeline.axis,
      cycleColumns: this.cycles.columns,
      latencies: this.latencies(),
      milliseconds: performance.now() - this.started,
    };
  }

  private latencies(): RunSummary['latencies'] {
    const byCycles = new Map<number, number>();
    for (const { result, cycles, records } of this.outcomes.fates) {
      if (records > 0 && outcomeOf(result) < Outcome.Skipped)
        byCycles.set(cycles, (byCycles.get(cycles) ?? 0) + records);
    }
    return [...byCycles].map(([cycles, records]) => ({ cycles, records })).sort((a, b) => a.cycles - b.cycles);
  }
}
