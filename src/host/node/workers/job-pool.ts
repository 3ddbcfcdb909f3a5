import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Worker } from 'node:worker_threads';
import { InputError, type Problem, problemsOf } from '../../../base/problem';
import { sum } from '../../../base/words';
import { type JobName, jobsOn, type RunJob } from '../../../explore/jobs';
import type { SharedTrace, WorkerPool } from '../../../explore/worker-pool';
import { sharedRecords } from './shared-records';

/** Fewer records than this, over all waiting jobs, are done sooner than a thread starts. */
const THREAD_WORTHY_RECORDS = 500_000;
const IDLE_MS = 3000;

/** A worker keeps the last trace that it was sent. */
export interface JobMessage {
  name: JobName;
  input: never;
  trace?: SharedTrace;
}

export type JobReply = { result: unknown } | { problems: Problem[] };

interface Job extends JobMessage {
  trace: SharedTrace;
  records: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface PoolThread {
  worker: Worker;
  trace?: SharedTrace;
  job?: Job;
  idleTimer?: NodeJS.Timeout;
}

/** Spreads jobs over a thread for each core. Threads start when they are needed, and end when they are not. */
export class JobPool implements WorkerPool {
  private readonly waiting: Job[] = [];
  private readonly threads = new Set<PoolThread>();
  private waitingRecords = 0;
  private isBusyHere = false;
  private isStopped = false;

  constructor(private readonly maxThreads = availableParallelism()) {}

  on(trace: SharedTrace): RunJob {
    const records = 'batches' in trace ? sum(trace.batches.map(({ count }) => count)) : THREAD_WORTHY_RECORDS;
    const run = (name: JobName, input: never) =>
      new Promise((resolve, reject) => {
        this.waiting.push({ name, input, trace, records, resolve, reject });
        this.waitingRecords += records;
        if (this.waiting.length === 1) setImmediate(() => this.dispatch());
      });
    return run as RunJob;
  }

  stop(): void {
    this.isStopped = true;
    for (const { worker } of this.threads) void worker.terminate();
    this.dispatch();
  }

  private dispatch(): void {
    if (this.isStopped) return this.waiting.splice(0).forEach((job) => job.reject(new Error('It was cancelled')));
    while (this.waiting.length > 0) {
      const isWorthAThread = this.waitingRecords >= THREAD_WORTHY_RECORDS && this.threads.size < this.maxThreads;
      const thread = [...this.threads].find(({ job }) => !job) ?? (isWorthAThread ? this.startThread() : undefined);
      if (!thread && (this.threads.size > 0 || this.isBusyHere)) return;
      const [job] = this.waiting.splice(0, 1);
      this.waitingRecords -= job.records;
      if (thread) this.assign(thread, job);
      else this.runHere(job);
    }
  }

  private runHere(job: Job): void {
    this.isBusyHere = true;
    void jobsOn(sharedRecords(job.trace))(job.name, job.input)
      .then(job.resolve.bind(job), job.reject.bind(job))
      .finally(() => setImmediate(() => ((this.isBusyHere = false), this.dispatch())));
  }

  private assign(thread: PoolThread, job: Job): void {
    const { name, input, trace } = job;
    clearTimeout(thread.idleTimer);
    thread.worker.ref();
    thread.worker.postMessage({ name, input, trace: thread.trace === trace ? undefined : trace } satisfies JobMessage);
    Object.assign(thread, { job, trace });
  }

  private startThread(): PoolThread {
    const worker = new (process.getBuiltinModule('node:worker_threads').Worker)(path.join(__dirname, 'job-worker.js'), {
      execArgv: [],
    });
    const thread: PoolThread = { worker };
    let cause = 'It was cancelled';
    worker
      .on('message', (reply: JobReply) => this.receive(thread, reply))
      .on('error', (error) => (cause = problemsOf(error)[0].message))
      .on('exit', () => {
        this.threads.delete(thread);
        thread.job?.reject(new Error(cause));
        this.dispatch();
      });
    this.threads.add(thread);
    return thread;
  }

  private receive(thread: PoolThread, reply: JobReply): void {
    const { job, worker } = thread;
    thread.job = undefined;
    worker.unref();
    thread.idleTimer = setTimeout(() => this.threads.delete(thread) && void worker.terminate(), IDLE_MS).unref();
    if ('result' in reply) job?.resolve(reply.result);
    else
      job?.reject(
        reply.problems[0].code === 'internal' ? new Error(reply.problems[0].message) : new InputError(reply.problems),
      );
    this.dispatch();
  }
}
