import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../base/problem';
import type { ProgramHooks } from '../../host/node/profile/request';
import type { CaptureJob, CaptureResults, FromCapture } from '../../host/node/workers/capture-worker';

/** On another thread. If it is cancelled, it still settles only once the program has been killed. */
export function runCaptureJob<Job extends CaptureJob>(
  job: Job,
  hooks: ProgramHooks,
): Promise<CaptureResults[Job['type']]> {
  hooks.signal.throwIfAborted();
  const worker = new Worker(path.join(__dirname, 'capture-worker.js'));
  hooks.signal.addEventListener('abort', () => worker.postMessage('cancel'));
  worker.postMessage(job);
  return new Promise<CaptureResults[Job['type']]>((resolve, reject) => {
    worker.on('error', reject).on('exit', () => reject(new Error("The profiler's thread ended")));
    worker.on('message', (message: FromCapture) => {
      if (message.type === 'done') resolve(message.result as CaptureResults[Job['type']]);
      else if (message.type === 'failed') reject(new InputError(message.problems));
      else if (message.type === 'stage') hooks.onStage(message.text);
      else hooks.onOutput(message.text);
    });
  }).finally(() => void worker.terminate());
}
