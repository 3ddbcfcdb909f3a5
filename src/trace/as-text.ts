import { joinBytes, sniffEncoding, transcoderFrom } from '../base/encoding';
import { ChampSimDecoder, isChampSim } from './formats/champsim';
import { SAMPLE_BYTES } from './detect';
import { type ByteSource, type TraceChunk, withHead } from './source';
import { TraceWriter } from './writing';

/** A trace in UTF-8, with the lines that its records are said to be on. A binary one is listed in the native format. */
export async function* textOf(source: ByteSource): AsyncGenerator<TraceChunk> {
  const { head, chunks } = await withHead(source.chunks(), SAMPLE_BYTES);
  if (!isChampSim(head)) {
    const toUtf8 = transcoderFrom(sniffEncoding(head));
    for await (const { bytes, progress } of chunks) yield { bytes: toUtf8(bytes), progress };
    return;
  }
  const [writer, listed] = [new TraceWriter('native'), new Array<Uint8Array>()];
  const decoder = new ChampSimDecoder({
    file: source.name,
    onBatch: (batch) => listed.push(writer.bytesOf(batch).slice()),
  });
  const take = (progress?: number) => ({ bytes: joinBytes(listed.splice(0)), progress });
  for await (const { bytes, progress } of chunks) {
    decoder.push(bytes);
    yield take(progress);
  }
  decoder.finish();
  yield take(1);
}
