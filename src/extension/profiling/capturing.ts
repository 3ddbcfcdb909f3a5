import path from 'node:path';
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { LIMITS } from '../../base/limits';
import { InputError } from '../../base/problem';
import type { FromCapture } from '../../host/node/workers/capture-worker';
import { type Capture, CAPTURE_DEFAULTS, type CaptureRequest } from '../../host/node/capture/request';
import { nameOf } from '../files';
import { withoutLinks } from '../session/problems';

export function requestFor(target: vscode.Uri, output: vscode.Uri, isSource: boolean): CaptureRequest {
  const settings = vscode.workspace.getConfiguration('hitmap.capture', target);
  const cwd = path.dirname(target.fsPath);
  // A setting may hold anything. A lone string is taken for one item.
  const words = (name: string) => [settings.get<unknown>(name, [])].flat().map(String);
  function limit(name: keyof typeof CAPTURE_DEFAULTS, most: number): number {
    const value = Number(settings.get(name));
    return value > 0 ? Math.min(value, most) : CAPTURE_DEFAULTS[name];
  }
  const others = isSource ? words('sources').map((file) => path.resolve(cwd, file)) : [];
  return {
    cwd,
    inputs: [...new Set([target.fsPath, ...others])],
    output: output.fsPath,
    args: words('arguments'),
    compiler: words('compiler').at(0)?.trim() || undefined,
    flags: words('flags'),
    maxRecords: Math.ceil(limit('maxRecords', LIMITS.capturedRecords)),
    timeLimit: limit('timeLimit', LIMITS.captureSeconds),
    foldsHeaders: true,
    notes: [],
  };
}

/** On another thread, with progress. Undefined if it is cancelled. */
export function captureWithProgress(
  request: CaptureRequest,
  output: vscode.OutputChannel,
): Thenable<Capture | undefined> {
  const title = withoutLinks(`Profiling ${nameOf(vscode.Uri.file(request.inputs[0]))}`);
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (progress, token) => {
      const worker = new Worker(path.join(__dirname, 'capture-worker.js'));
      token.onCancellationRequested(() => worker.postMessage('cancel'));
      worker.postMessage(request);
      return new Promise<Capture | undefined>((resolve, reject) => {
        worker.on('error', reject).on('message', (message: FromCapture) => {
          if (message.type === 'done') resolve(message.capture);
          else if (message.type === 'failed' && message.problems.length === 0) resolve(undefined);
          else if (message.type === 'failed') reject(new InputError(message.problems));
          else if (message.type === 'stage') progress.report({ message: message.text });
          else output.append(message.text);
        });
      }).finally(() => void worker.terminate());
    },
  );
}
