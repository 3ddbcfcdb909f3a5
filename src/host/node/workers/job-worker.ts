// One of the threads that run sweeps, curves and remedies.
import { parentPort } from 'node:worker_threads';
import { problemsOf } from '../../../base/problem';
import { jobsOn, type RunJob } from '../../../explore/jobs';
import type { JobMessage, JobReply } from './job-pool';
import { sharedRecords } from './shared-records';

const send = (reply: JobReply) => parentPort?.postMessage(reply);
let run: RunJob | undefined;

parentPort?.on('message', ({ name, input, trace }: JobMessage) => {
  if (trace) run = jobsOn(sharedRecords(trace));
  run?.(name, input).then(
    (result) => send({ result }),
    (error: unknown) => send({ problems: problemsOf(error) }),
  );
});
