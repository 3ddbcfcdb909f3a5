// The thread that simulates for the editor, so that the extension host is never busy.
import { statSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import type { ToWorker } from '../../../protocol/worker';
import { RunService } from '../../../service/run-service';
import { recordsOf } from '../../../trace/source';
import { fileError } from '../file-errors';
import { fileRecords } from '../file-records';
import { JobPool } from './job-pool';
import { pause } from '../pause';
import { bytesTrace } from '../trace-files';

function versionOf(path: string, name: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [path, ino, size, mtimeNs, ctimeNs].join(' ');
  } catch (error) {
    throw fileError(error, name);
  }
}

const service = new RunService({
  send: (message) => parentPort?.postMessage(message),
  pause,
  createPool: () => new JobPool(),
  open: (trace) =>
    'path' in trace
      ? { version: versionOf(trace.path, trace.name), records: () => fileRecords(trace.path, trace.name) }
      : { records: () => recordsOf(bytesTrace(trace.bytes, trace.name)) },
});

parentPort?.on('message', (message: ToWorker) => void service.handle(message));
