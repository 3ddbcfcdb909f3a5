// The thread that records a program for the editor.
import { parentPort } from 'node:worker_threads';
import { type Problem, problemsOf } from '../../../base/problem';
import { captureWithoutTool } from '../capture';
import { checkInputs, inScratchFolder } from '../profile/program';
import type { Capture, CaptureRequest } from '../capture/request';

export type FromCapture =
  | { type: 'stage' | 'output'; text: string }
  | { type: 'done'; capture: Capture }
  | { type: 'failed'; problems: Problem[] };

const MOST_OUTPUT = 1024 * 1024;

const send = (message: FromCapture) => parentPort?.postMessage(message);
const cancelling = new AbortController();
let outputLength = 0;

function onOutput(text: string): void {
  if (outputLength > MOST_OUTPUT) return;
  outputLength += text.length;
  send({ type: 'output', text: outputLength > MOST_OUTPUT ? `${text}\n(The rest is not shown.)\n` : text });
}

parentPort?.on('message', (request: CaptureRequest | 'cancel') => {
  if (request === 'cancel') return cancelling.abort();
  const hooks = { signal: cancelling.signal, onOutput, onStage: (text: string) => send({ type: 'stage', text }) };
  inScratchFolder((folder) => captureWithoutTool(request, checkInputs(request), folder, hooks)).then(
    (result) => send({ type: 'done', capture: result }),
    (error: unknown) => send({ type: 'failed', problems: cancelling.signal.aborted ? [] : problemsOf(error) }),
  );
});
