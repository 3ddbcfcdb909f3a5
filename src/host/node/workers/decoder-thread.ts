import { fstatSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Worker, WorkerOptions } from 'node:worker_threads';

/** A smaller file is decoded in less time than a thread takes to start. */
const THREAD_WORTHY_BYTES = 4 * 1024 * 1024;
/** Of a compressed trace. The name is enough here, since a wrong guess costs only time. */
const USUAL_EXPANSION = 16;

/** On the global object, because the command line's launcher and its main part are separate bundles. */
const shared = globalThis as { hitmapDecoderThread?: Worker };

/** A short run is spared the loading of `os`. */
export const hasSecondCore = (): boolean => process.getBuiltinModule('node:os').availableParallelism() > 1;

export const isWorthAThread = (file: string): boolean => isLongFile(file) && hasSecondCore();

function isLongFile(file: string): boolean {
  try {
    const expansion = /\.(gz|xz|zstd?)$/i.test(file) ? USUAL_EXPANSION : 1;
    return file !== '-' && statSync(file).size * expansion >= THREAD_WORTHY_BYTES;
  } catch {
    return false; // Reading it will say what is wrong.
  }
}

/**
 * A pipe's length is unknown, so only the command line, which starts the thread while it loads, can afford one for it.
 * Standard input is also its own, where a caller of the library may have read ahead.
 */
export function isInputWorthAThread(file: string): boolean {
  try {
    const stats = file === '-' ? fstatSync(0) : statSync(file);
    const isLong = stats.isFile() && stats.size >= THREAD_WORTHY_BYTES;
    // Only Linux can tell a FIFO that has no writer yet from one that has ended, without blocking.
    const isPipe = file === '-' ? stats.isFIFO() || stats.isSocket() : stats.isFIFO() && process.platform === 'linux';
    return (isLong || isPipe) && process.platform !== 'win32' && hasSecondCore();
  } catch {
    return false; // Reading it will say what is wrong.
  }
}

export const isWorthThePreparedThread = (file: string): boolean =>
  shared.hitmapDecoderThread !== undefined && isInputWorthAThread(file);

function start(options?: WorkerOptions): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(path.join(__dirname, 'decoder-worker.js'), {
    execArgv: [],
    // It prints nothing, and joining its output to ours would load our streams.
    stdout: true,
    stderr: true,
    ...options,
  });
}

/** Starts the thread ahead of need. If it is never taken, it does not keep the process alive. */
export function prepareDecoderThread(): void {
  // It may get a named pipe, which its socket closes. Node.js would close that number again, when it may be another file's.
  shared.hitmapDecoderThread = start({ trackUnmanagedFds: false }).on(
    'error',
    () => (shared.hitmapDecoderThread = undefined),
  );
  shared.hitmapDecoderThread.unref();
}

/**
 * V8 11 optimises a function after a few hundred calls. For those that run once a batch, that takes a tenth of a long
 * run's time and gains nothing. The flag is set only once both threads have loaded, since it voids their code caches.
 */
function optimiseLater(worker: Worker): void {
  if (!process.versions.v8.startsWith('11.')) return;
  const v8 = process.getBuiltinModule('node:v8');
  worker.once('message', () => v8.setFlagsFromString('--interrupt-budget=300000'));
}

export function takeDecoderThread(): Worker {
  // Only the command line prepares a thread, and only it owns its process.
  if (shared.hitmapDecoderThread) optimiseLater(shared.hitmapDecoderThread);
  const worker = shared.hitmapDecoderThread ?? start();
  shared.hitmapDecoderThread = undefined;
  worker.ref();
  return worker;
}
