// The threads that the command line starts while it is still loading.
import path from 'node:path';
import type { Worker, WorkerOptions } from 'node:worker_threads';

type ThreadName = 'decoder' | 'engine';

/** On the global object, because the command line's launcher and its main part are separate bundles. */
const shared = globalThis as { hitmapThreads?: Partial<Record<ThreadName, Worker>> };
const prepared = (shared.hitmapThreads ??= {});

/** A short run is spared the loading of `os`. */
export const hasSecondCore = (): boolean => process.getBuiltinModule('node:os').availableParallelism() > 1;

export const isThreadPrepared = (name: ThreadName): boolean => prepared[name] !== undefined;

function start(name: ThreadName, options?: WorkerOptions): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(path.join(__dirname, `${name}-worker.js`), {
    execArgv: [],
    // It prints nothing, and joining its output to ours would load our streams.
    stdout: true,
    stderr: true,
    ...options,
  });
}

/** Starts the thread ahead of need. If it is never taken, it does not keep the process alive. */
export function prepareThread(name: ThreadName): void {
  // It may get a named pipe, which its socket closes. Node.js would close that number again, when it may be another file's.
  const worker = start(name, { trackUnmanagedFds: false }).on('error', () => (prepared[name] = undefined));
  worker.unref();
  prepared[name] = worker;
}

/**
 * V8 11 optimises a function after a few hundred calls. For those that run once a batch, that takes a tenth of a long
 * run's time and gains nothing. The flag is set only once both threads have loaded, since it voids their code caches.
 */
function optimiseLater(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  process.getBuiltinModule('node:v8').setFlagsFromString('--interrupt-budget=300000');
}

export function takeThread(name: ThreadName): Worker {
  // Only the command line prepares a thread, and only it owns its process.
  prepared[name]?.once('message', optimiseLater);
  const worker = prepared[name] ?? start(name);
  prepared[name] = undefined;
  worker.ref();
  return worker;
}
