import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import type { Worker } from 'node:worker_threads';

/** A smaller file is decoded in less time than a thread takes to start. */
const THREAD_WORTHY_BYTES = 4 * 1024 * 1024;
/** Of a compressed trace. The name is enough here, since a wrong guess costs only time. */
const USUAL_EXPANSION = 16;

/** On the global object, because the command line's launcher and its main part are separate bundles. */
const shared = globalThis as { hitmapDecoderThread?: Worker };

export const isWorthAThread = (file: string): boolean => isLongFile(file) && availableParallelism() > 1;

export function isLongFile(file: string): boolean {
  try {
    const expansion = /\.(gz|xz|zstd?)$/i.test(file) ? USUAL_EXPANSION : 1;
    return file !== '-' && statSync(file).size * expansion >= THREAD_WORTHY_BYTES;
  } catch {
    return false; // Reading it will say what is wrong.
  }
}

function start(): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(path.join(__dirname, 'decoder-worker.js'), {
    execArgv: [],
    // It prints nothing, and joining its output to ours would load our streams.
    stdout: true,
    stderr: true,
  });
}

/** Starts the thread ahead of need. If it is never taken, it does not keep the process alive. */
export function prepareDecoderThread(): void {
  shared.hitmapDecoderThread = start().on('error', () => (shared.hitmapDecoderThread = undefined));
  shared.hitmapDecoderThread.unref();
}

export function takeDecoderThread(): Worker {
  const worker = shared.hitmapDecoderThread ?? start();
  shared.hitmapDecoderThread = undefined;
  worker.ref();
  return worker;
}
