// The thread that profiles or times a program for the editor.
import { parentPort } from 'node:worker_threads';
import { type Problem, problemsOf } from '../../../base/problem';
import { profile, timeNatively } from '../profile';
import type { Launch, ProfileRequest, ProgramHooks } from '../profile/request';
import { type ProfileOrigin, type SavedProfile, saveProfile } from './saved-profile';

export type CaptureJob =
  | { type: 'profile'; request: ProfileRequest & { traceFile: string }; origin: ProfileOrigin }
  | { type: 'time'; launch: Launch };

export interface CaptureResults {
  profile: SavedProfile;
  /** In seconds. */
  time: number;
}

export type FromCapture =
  | { type: 'stage' | 'output'; text: string }
  | { type: 'done'; result: CaptureResults[CaptureJob['type']] }
  | { type: 'failed'; problems: Problem[] };

const MOST_OUTPUT = 1024 * 1024;

const send = (message: FromCapture) => parentPort?.postMessage(message);
const cancelling = new AbortController();
let outputLength = 0;

const hooks: ProgramHooks = {
  signal: cancelling.signal,
  onStage: (text) => send({ type: 'stage', text }),
  onOutput(text) {
    if (outputLength > MOST_OUTPUT) return;
    outputLength += text.length;
    send({ type: 'output', text: outputLength > MOST_OUTPUT ? `${text}\n(The rest is not shown.)\n` : text });
  },
};

async function work(job: CaptureJob) {
  if (job.type === 'time') return timeNatively(job.launch, hooks);
  return saveProfile(job.request.traceFile, await profile(job.request, hooks), job.origin);
}

parentPort?.on('message', (job: CaptureJob | 'cancel') => {
  if (job === 'cancel') return cancelling.abort();
  work(job).then(
    (result) => send({ type: 'done', result }),
    (error: unknown) => send({ type: 'failed', problems: problemsOf(error) }),
  );
});
