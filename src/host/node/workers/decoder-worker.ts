// The thread that decodes a large trace while another simulates it.
import { parentPort } from 'node:worker_threads';
import { problemsOf } from '../../../base/problem';
import { extrasOf, type RecordBatch } from '../../../trace/records';
import { recordsOf } from '../../../trace/source';
import type { BatchHeader, DecoderJob, DecoderMessage } from './decoder-protocol';
import { fileTrace } from '../trace-files';

const COLUMNS = [
  'highs',
  'lows',
  'sizes',
  'lines',
  'operations',
  'cores',
  'instructionHighs',
  'instructionLows',
] as const;

const send = (message: DecoderMessage) => parentPort?.postMessage(message);

function decode({ file, name, settings, buffers, released, recordsWithLines }: DecoderJob): void {
  const headers: BatchHeader[] = [];
  const shared = buffers.map((buffer) => ({ bytes: new Uint8Array(buffer), hasInstructions: false }));
  let own: Buffer | undefined;
  let [sent, records] = [0, 0];
  let progress: number | undefined = 0;

  function onBatch(batch: RecordBatch): void {
    for (let seen; sent - (seen = Atomics.load(released, 0)) === buffers.length;) Atomics.wait(released, 0, seen);
    const bytes = (own = own?.buffer === batch.buffer ? own : Buffer.from(batch.buffer));
    const target = shared[sent++ % shared.length];
    for (const name of COLUMNS) {
      const isInstruction = name === 'instructionHighs' || name === 'instructionLows';
      if (
        isInstruction
          ? !batch.hasInstructions && !target.hasInstructions
          : name === 'lines' && records >= recordsWithLines
      )
        continue;
      // Moving bytes between processors costs more than finding that they are there already.
      const [from, to] = [batch[name].byteOffset, batch[name].byteOffset + batch[name].byteLength];
      if (bytes.compare(target.bytes, from, to, from, to) !== 0) bytes.copy(target.bytes, from, from, to);
    }
    target.hasInstructions = batch.hasInstructions;
    records += batch.count;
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

parentPort?.once('message', decode);
