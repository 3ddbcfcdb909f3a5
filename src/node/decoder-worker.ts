// The thread that decodes a large trace while another simulates it.
import { parentPort } from 'node:worker_threads';
import { problemsOf } from '../base/problem';
import { extrasOf, type RecordBatch } from '../trace/records';
import { recordsOf } from '../trace/source';
import type { BatchHeader, DecoderJob, DecoderMessage } from './decoder-protocol';
import { fileTrace } from './trace-files';

const send = (message: DecoderMessage) => parentPort?.postMessage(message);

function decode({ file, name, settings, buffers, released }: DecoderJob): void {
  const headers: BatchHeader[] = [];
  let sent = 0;
  let progress: number | undefined = 0;

  function onBatch(batch: RecordBatch): void {
    for (let seen; sent - (seen = Atomics.load(released, 0)) === buffers.length;) Atomics.wait(released, 0, seen);
    new Uint8Array(buffers[sent++ % buffers.length]).set(new Uint8Array(batch.buffer));
    headers.push({ count: batch.count, ...extrasOf(batch) });
    if (sent === 1 || headers.length === buffers.length / 4) announce();
  }

  /** A message costs the other thread as much as a thousand records, so each stands for several batches. */
  function announce(): void {
    send({ type: 'batches', headers: headers.splice(0), progress });
  }

  recordsOf(fileTrace(file, name))(settings, { onBatch, onProgress: (read) => (progress = read) }).then(
    (summary) => {
      announce();
      send({ type: 'done', summary });
    },
    (error: unknown) => send({ type: 'failed', problems: problemsOf(error) }),
  );
}

parentPort?.on('message', decode);
