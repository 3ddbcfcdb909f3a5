// The thread that decodes a large trace while another simulates it.
import { parentPort } from 'node:worker_threads';
import { problemsOf } from '../base/problem';
import { USUAL_COLUMN_BYTES, BATCH_BYTES, extrasOf, RecordBatch } from '../trace/records';
import { recordsOf } from '../trace/source';
import type { BatchHeader, DecoderJob, DecoderMessage } from './decoder-protocol';
import { fileTrace } from './trace-files';

const send = (message: DecoderMessage) => parentPort?.postMessage(message);

function decode({ file, name, settings, buffers, released }: DecoderJob): void {
  const headers: BatchHeader[] = [];
  const shared = buffers.map((buffer) => new RecordBatch(buffer));
  let sent = 0;
  let progress: number | undefined = 0;

  function onBatch(batch: RecordBatch): void {
    for (let seen; sent - (seen = Atomics.load(released, 0)) === buffers.length;) Atomics.wait(released, 0, seen);
    copyColumns(batch, shared[sent++ % shared.length]);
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

/** `copy` is several times as fast as `set`, which writes shared memory a word at a time. */
function copyColumns(from: RecordBatch, to: RecordBatch): void {
  const length = from.hasInstructions || to.hasInstructions ? BATCH_BYTES : USUAL_COLUMN_BYTES;
  Buffer.from(from.buffer).copy(new Uint8Array(to.buffer), 0, 0, length);
  to.hasInstructions = from.hasInstructions;
}

parentPort?.on('message', decode);
