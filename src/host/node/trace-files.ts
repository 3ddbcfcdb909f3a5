import { closeSync, constants, fstatSync, open, openSync, read, readSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { sniffEncoding } from '../../base/encoding';
import { inputError } from '../../base/problem';
import { SAMPLE_BYTES } from '../../trace/decode/detect';
import { mempathImage } from '../../trace/formats/program';
import { listedFormatOf } from '../../trace/decode/reader';
import type { ByteSource, TraceChunk, TraceInput } from '../../trace/source';
import { archiveOf, uncompressed } from './archives';
import { fileError } from './file-errors';
import { readStart } from './file-start';
import { type InputStart, takeInputStart } from './input-start';
import { pause } from './pause';
import { pipeChunks } from './pipe-chunks';

const CHUNK_BYTES = 256 * 1024;
const CHUNKS_BETWEEN_PAUSES = 16;

/** `-` is standard input. */
export function fileTrace(file: string, name = file): ByteSource {
  return {
    name,
    chunks: () => contentOf(file === '-' ? after(takeInputStart(), standardInputChunks()) : fileChunks(file), name),
  };
}

/** The same for the decoder's thread, which has no `process.stdin`, and gets only files and pipes. */
export function descriptorTrace(file: string, name: string, start?: InputStart): ByteSource {
  return { name, chunks: () => contentOf(after(start, descriptorChunks(file)), name) };
}

export function isStoredAsBinary(file: string): boolean {
  const head = readStart(file, SAMPLE_BYTES);
  return archiveOf(head) !== undefined || ![undefined, mempathImage].includes(listedFormatOf(head));
}

export const isStoredAsImage = (file: string): boolean =>
  listedFormatOf(readStart(file, SAMPLE_BYTES)) === mempathImage;

export const isStoredAsUtf8 = (file: string): boolean =>
  !isStoredAsBinary(file) && !isStoredAsImage(file) && sniffEncoding(readStart(file, 4)) === 'utf-8';

export function inputTrace(input: TraceInput): ByteSource {
  return 'path' in input ? fileTrace(input.path, input.name) : bytesTrace(input.bytes, input.name);
}

export function bytesTrace(bytes: Uint8Array, name: string): ByteSource {
  async function* slices(): AsyncGenerator<TraceChunk> {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      yield {
        bytes: bytes.subarray(start, start + CHUNK_BYTES),
        progress: Math.min(1, (start + CHUNK_BYTES) / bytes.length),
      };
      await pause();
    }
  }
  return { name, chunks: () => contentOf(slices(), name) };
}

async function* after(start: InputStart | undefined, rest: AsyncGenerator<TraceChunk>): AsyncGenerator<TraceChunk> {
  if (start) yield { bytes: start.bytes };
  if (start && 'failure' in start) throw start.failure;
  if (!start?.isWhole) yield* rest;
}

async function* standardInputChunks(): AsyncGenerator<TraceChunk> {
  // Node gives a folder as an empty stream.
  if (fstatSync(0).isDirectory()) throw inputError('file', 'This is a folder, not a file');
  for await (const { buffer, byteOffset, length } of process.stdin as AsyncIterable<Buffer>)
    yield { bytes: new Uint8Array(buffer, byteOffset, length) };
}

async function* fileChunks(file: string): AsyncGenerator<TraceChunk> {
  // node:fs/promises would add milliseconds to every start.
  const descriptor = await promisify(open)(file, 'r');
  try {
    yield* chunksFrom(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function* descriptorChunks(file: string): AsyncGenerator<TraceChunk> {
  if (file === '-') yield* fstatSync(0).isFile() ? chunksFrom(0) : pipeChunks(0);
  else if (process.platform === 'linux' && statSync(file).isFIFO())
    yield* pipeChunks(openSync(file, constants.O_RDONLY | constants.O_NONBLOCK));
  else yield* fileChunks(file);
}

/** One small buffer stays in the processor's cache, which is quicker than reading ahead on another thread. */
async function* chunksFrom(descriptor: number): AsyncGenerator<TraceChunk> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const atStart = fstatSync(descriptor);
  const { size } = atStart;
  for (let turn = 1, done = 0; ; turn++) {
    // A pipe may keep it waiting, and a message to cancel must get in now and then.
    if (turn % CHUNKS_BETWEEN_PAUSES === 0) await pause();
    const bytesRead = atStart.isFile()
      ? readSync(descriptor, buffer)
      : (await promisify(read)(descriptor, buffer, 0, CHUNK_BYTES, null)).bytesRead;
    const now = fstatSync(descriptor);
    if (now.isFile() && (now.size !== size || now.mtimeMs !== atStart.mtimeMs))
      throw inputError('changed', 'The trace changed while it was being read; run it again once it is complete');
    if (bytesRead === 0) return;
    done += bytesRead;
    yield { bytes: buffer.subarray(0, bytesRead), progress: size > 0 ? Math.min(1, done / size) : undefined };
  }
}

async function* contentOf(raw: AsyncGenerator<TraceChunk>, name: string): AsyncGenerator<TraceChunk> {
  try {
    yield* uncompressed(raw);
  } catch (error) {
    throw fileError(error, name);
  }
}
