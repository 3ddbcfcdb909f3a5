import { on } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError } from '../base/problem';
import { BATCH_BYTES, RecordBatch } from '../trace/records';
import { type RecordSource, recordsOf } from '../trace/source';
import type { DecoderJob, DecoderMessage } from './decoder-protocol';
import { fileTrace } from './trace-files';

/** A smaller file is decoded in less time than a thread takes to start. */
const THREAD_WORTHY_BYTES = 4 * 1024 * 1024;
const BATCHES_IN_FLIGHT = 16;

/** For one reading. A large file's thread starts at once, so call this early. */
export function fileRecords(file: string, name = file): RecordSource {
  const usesThread = file !== '-' && sizeOf(file) >= THREAD_WORTHY_BYTES && availableParallelism() > 1;
  return usesThread ? decodedOnThread(file, name) : recordsOf(fileTrace(file, name));
}

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0; // Reading it will say what is wrong.
  }
}

function decodedOnThread(file: string, name: string): RecordSource {
  const worker = new Worker(path.join(__dirname, 'decoder-worker.js'));
  const messages = on(worker, 'message', { close: ['exit'] }) as AsyncIterable<[DecoderMessage]>;
  worker.unref();
  return async (settings, { onBatch, onProgress }) => {
    const buffers = Array.from({ length: BATCHES_IN_FLIGHT }, () => new SharedArrayBuffer(BATCH_BYTES));
    const batches = buffers.map((buffer) => new RecordBatch(buffer));
    const released = new Int32Array(new SharedArrayBuffer(4));
    const job: DecoderJob = { file, name, settings, buffers, released };
    worker.ref();
    worker.postMessage(job);
    try {
      for await (const [message] of messages) {
        if (message.type === 'done') return message.summary;
        if (message.type === 'failed') throw new InputError(message.problems);
        const turn = released[0] % batches.length;
        const batch = batches[turn];
        batch.count = message.count;
        batch.hasInstructions = message.hasInstructions;
        batch.directives = message.directives;
        onBatch(batch);
        onProgress?.(message.progress);
        Atomics.add(released, 0, 1);
        Atomics.notify(released, 0);
        if (turn === 0) await new Promise(setImmediate); // Lets a message to cancel in.
      }
      throw new Error('the thread that reads the trace stopped');
    } finally {
      void worker.terminate();
    }
  };
}
