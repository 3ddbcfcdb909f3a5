import { type Problem, problemsOf } from '../base/problem';
import { type Config, readSettingsOf } from '../config/resolve';
import type { Report } from '../report/report';
import type { PackedTrace } from '../trace/store/packed-trace';
import type { ReadHooks, TraceInput } from '../trace/source';
import { type ExploredRun, Explorer } from '../explore/explorer';
import { TraceJobs, type WorkerPool } from '../explore/worker-pool';
import { fittedToTrace } from '../run/fitting';
import { Inspection } from '../inspect/inspected-run';
import { type Sketch, sketchOf } from '../run/plain/sketch';
import type { FromWorker, RunEnd, ToWorker, WorkerQueries } from '../protocol/worker';
import { Queries, REPLAYING_QUERIES } from '../inspect/queries';
import { type Ask, askDirectly, replyTo } from '../base/query-channel';
import { needsRehearsal, rehearse } from '../run/opt-pre-pass';
import { type OpenedTrace, type ReadTrace, TraceMemory } from '../trace/store/trace-memory';

const PROGRESS_INTERVAL_MS = 250;
/** A shorter trace goes through the engine before anyone would notice. */
const LONG_RECORDS = 250_000;
/** For the questions that follow a run at once. */
const HEAD_START_MS = 50;

export interface ServiceHost {
  send(message: FromWorker): void;
  open(trace: TraceInput): OpenedTrace;
  /** Resolves once waiting messages have been handled. */
  pause(): Promise<unknown>;
  createPool(): WorkerPool;
}

interface FinishedRun extends Pick<Sketch, 'inspection' | 'summary'>, Partial<Pick<Sketch, 'checkpointing'>> {
  read: ReadTrace;
  warnings: Problem[];
}

type Progress = (progress: number | undefined) => void;

class Cancelled extends Error {}

/** The worker's side: runs what it is sent, and answers queries about the last run that succeeded. */
export class RunService {
  private wantedRun = 0;
  private last: (FinishedRun & { queries: Queries }) | undefined;
  private explorer: Explorer | undefined;
  private readonly knownReports = new WeakMap<PackedTrace, Map<string, Report>>();
  private readonly memory: TraceMemory;

  constructor(private readonly host: ServiceHost) {
    this.memory = new TraceMemory(() => host.pause());
  }

  async handle(message: ToWorker): Promise<void> {
    if (message.type === 'cancel') this.wantedRun = 0;
    else if (message.type === 'run') this.host.send(await this.run(message));
    else {
      if (REPLAYING_QUERIES.includes(message.name)) await this.catchUp();
      this.host.send(await replyTo(message, this.ask));
    }
  }

  private readonly ask: Ask<WorkerQueries> = (name, argument) => {
    const answerer = this.explorer && name in this.explorer ? this.explorer : this.last?.queries;
    if (!answerer) return Promise.reject(new Error('There is no finished run'));
    return askDirectly(answerer as unknown as WorkerQueries)(name, argument);
  };

  private async run({ run, config, trace, written }: Extract<ToWorker, { type: 'run' }>): Promise<RunEnd> {
    this.wantedRun = run;
    this.explorer?.stop();
    let reportedAt = performance.now();
    const onProgress = (progress: number | undefined) => {
      if (this.wantedRun !== run) throw new Cancelled();
      if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
      reportedAt = performance.now();
      this.host.send({ type: 'progress', run, progress });
    };
    try {
      await this.host.pause(); // Of a burst of saves, only the last is worth starting.
      onProgress(0);
      const opened = this.host.open(trace);
      const finished =
        (await this.sketch(config, opened, onProgress)) ?? (await this.simulate(config, opened, onProgress));
      onProgress(1);
      const { inspection, summary, read } = finished;
      this.last = { ...finished, queries: new Queries(inspection, summary, read.records) };
      if (finished.checkpointing) setTimeout(() => void this.catchUp(() => this.wantedRun === run), HEAD_START_MS);
      this.explorer?.stop();
      this.explorer = written && this.explorerOf({ ...written, config, report: summary.report }, trace, read);
      return { type: 'done', run, summary, warnings: finished.warnings };
    } catch (error) {
      const isCancelled = error instanceof Cancelled || this.wantedRun !== run;
      return isCancelled ? { type: 'cancelled', run } : { type: 'failed', run, problems: problemsOf(error) };
    }
  }

  private async simulate(config: Config, opened: OpenedTrace, onProgress: Progress): Promise<FinishedRun> {
    const settings = readSettingsOf(config);
    const foresight = needsRehearsal(config)
      ? await rehearse(config, await this.memory.keepWhole(opened, settings, onProgress), onProgress)
      : undefined;
    const inspectionFor = fittedToTrace(config, (fitted) => new Inspection(fitted, undefined, foresight));
    const hooks: ReadHooks = { onBatch: (batch, total) => inspectionFor(batch).consume(batch, total), onProgress };
    const read = await this.memory.read(opened, settings, hooks);
    const inspection = inspectionFor();
    return { inspection, read, summary: inspection.finish(read.summary), warnings: inspection.simulation.warnings };
  }

  private async sketch(config: Config, opened: OpenedTrace, onProgress: Progress): Promise<FinishedRun | undefined> {
    const read = this.memory.recall(opened, readSettingsOf(config));
    if (!read || read.records !== this.last?.read.records || read.records.recordCount < LONG_RECORDS) return undefined;
    const sketch = await sketchOf(config, read, this.last.inspection, async (progress) => {
      await this.host.pause();
      onProgress(progress);
    });
    return sketch && { ...sketch, read, warnings: read.summary.warnings };
  }

  /** Takes the checkpoints that a sketch lacks, for as long as that is wanted. */
  private async catchUp(isWanted = () => true): Promise<void> {
    while (isWanted() && this.last?.checkpointing?.next().done === false) await this.host.pause();
  }

  private explorerOf(
    run: Pick<ExploredRun, 'tree' | 'sweep' | 'config' | 'report'>,
    own: TraceInput,
    read: ReadTrace,
  ): Explorer {
    const { host } = this;
    const known = this.knownReports.get(read.records) ?? new Map<string, Report>();
    this.knownReports.set(read.records, known);
    function jobsOf(workforce: WorkerPool, input = own): TraceJobs {
      const jobs = new TraceJobs(workforce, { input, records: () => host.open(input).records() }, () => host.pause());
      return input === own ? jobs.adopt(run.config, read) : jobs;
    }
    return new Explorer({ ...run, known, jobsOf, createPool: () => host.createPool() });
  }
}
