import { joinBytes, sniffEncoding, transcoderFrom } from '../../base/encoding';
import { listedFormatOf, TraceReader } from '../decode/reader';
import { SAMPLE_BYTES } from '../decode/detect';
import { type ByteSource, type TraceChunk, withHead } from '../source';
import { TraceWriter } from './writing';

const BATCHES_AT_ONCE = 32;

/** A trace in UTF-8, with the lines that its records are said to be on. A binary one or a program is listed in the native format. */
export async function* textOf(source: ByteSource): AsyncGenerator<TraceChunk> {
  const { head, chunks } = await withHead(source.chunks(), SAMPLE_BYTES);
  if (!listedFormatOf(head)) {
    const toUtf8 = transcoderFrom(sniffEncoding(head));
    for await (const { bytes, progress } of chunks) yield { bytes: toUtf8(bytes), progress };
    return;
  }
  const [writer, listed] = [new TraceWriter('native'), new Array<Uint8Array>()];
  const reader = new TraceReader({
    file: source.name,
    onBatch(batch) {
      batch.directives = batch.directives.filter(({ type }) => type === 'source');
      listed.push(writer.bytesOf(batch).slice());
    },
  });
  const take = (progress?: number) => ({ bytes: joinBytes(listed.splice(0)), progress });
  for await (const { bytes, progress } of chunks) {
    reader.push(bytes);
    yield take(progress);
  }
  try {
    for (let batches = 1; reader.runOn(); batches++) {
      if (batches % BATCHES_AT_ONCE !== 0) continue;
      yield take();
      await new Promise((resume) => setTimeout(resume));
    }
    reader.finish();
  } finally {
    // What a program did before a fault is listed too.
    yield take(1);
  }
}
