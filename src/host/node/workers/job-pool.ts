import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Worker } from 'node:worker_threads';
import { InputError, type Problem, problemsOf } from '../../../base/problem';
import { sum } from '../../../base/words';
import { type JobName, jobsOn, type RunJob } from '../../../explore/jobs';
import type { SharedTrace, Workforce } from '../../../explore/worker-pool';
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

interface Hand {
  worker: Worker;
  trace?: SharedTrace;
  job?: Job;
  idleTimer?: NodeJS.Timeout;
}

/** Spreads jobs over a thread for each core. Threads start when they are needed, and end when they are not. */
export class JobPool implements Workforce {
  private readonly waiting: Job[] = [];
  private readonly hands = new Set<Hand>();
  private waitingRecords = 0;
  private isBusyHere = false;
  private isStopped = false;

  constructor(private readonly threads = availableParallelism()) {}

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
    for (const { worker } of this.hands) void worker.terminate();
    this.dispatch();
  }

  private dispatch(): void {
    if (this.isStopped) return this.waiting.splice(0).forEach((job) => job.reject(new Error('It was cancelled')));
    while (this.waiting.length > 0) {
      const isWorthAThread = this.waitingRecords >= THREAD_WORTHY_RECORDS && this.hands.size < this.threads;
      const hand = [...this.hands].find(({ job }) => !job) ?? (isWorthAThread ? this.hire() : undefined);
      if (!hand && (this.hands.size > 0 || this.isBusyHere)) return;
      const [job] = this.waiting.splice(0, 1);
      this.waitingRecords -= job.records;
      if (hand) this.give(hand, job);
      else this.runHere(job);
    }
  }

  private runHere(job: Job): void {
    this.isBusyHere = true;
    void jobsOn(sharedRecords(job.trace))(job.name, job.input)
      .then(job.resolve.bind(job), job.reject.bind(job))
      .finally(() => setImmediate(() => ((this.isBusyHere = false), this.dispatch())));
  }

  private give(hand: Hand, job: Job): void {
    const { name, input, trace } = job;
    clearTimeout(hand.idleTimer);
    hand.worker.ref();
    hand.worker.postMessage({ name, input, trace: hand.trace === trace ? undefined : trace } satisfies JobMessage);
    Object.assign(hand, { job, trace });
  }

  private hire(): Hand {
    const worker = new (process.getBuiltinModule('node:worker_threads').Worker)(path.join(__dirname, 'job-worker.js'), {
      execArgv: [],
    });
    const hand: Hand = { worker };
    let cause = 'It was cancelled';
    worker
      .on('message', (reply: JobReply) => this.receive(hand, reply))
      .on('error', (error) => (cause = problemsOf(error)[0].message))
      .on('exit', () => {
        this.hands.delete(hand);
        hand.job?.reject(new Error(cause));
        this.dispatch();
      });
    this.hands.add(hand);
    return hand;
  }

  private receive(hand: Hand, reply: JobReply): void {
    const { job, worker } = hand;
    hand.job = undefined;
    worker.unref();
    hand.idleTimer = setTimeout(() => this.hands.delete(hand) && void worker.terminate(), IDLE_MS).unref();
    if ('result' in reply) job?.resolve(reply.result);
    else
      job?.reject(
        reply.problems[0].code === 'internal' ? new Error(reply.problems[0].message) : new InputError(reply.problems),
      );
    this.dispatch();
  }
}
