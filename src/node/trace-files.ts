import { open } from 'node:fs/promises';
import { joinBytes } from '../base/encoding';
import { inputError } from '../base/problem';
import type { TraceChunk, ByteSource } from '../trace/source';
import type { TraceInput } from '../run/protocol';
import { fileError } from './file-errors';

const CHUNK_BYTES = 512 * 1024;
const MAGIC_BYTES = 6;

const UNREAD_ARCHIVES = [
  { name: 'an xz', magic: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00] },
  { name: 'a zstd', magic: [0x28, 0xb5, 0x2f, 0xfd] },
  { name: 'a bzip2', magic: [0x42, 0x5a, 0x68, 0x39, 0x31, 0x41] },
  { name: 'a zip', magic: [0x50, 0x4b, 0x03, 0x04] },
];

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** `-` is standard input. */
export function fileTrace(file: string, name = file): ByteSource {
  return { name, chunks: () => uncompressed(file === '-' ? streamChunks(process.stdin) : fileChunks(file), name) };
}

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
      await new Promise(setImmediate); // Lets a message to cancel in.
    }
  }
  return { name, chunks: () => uncompressed(slices(), name) };
}

async function* streamChunks(stream: AsyncIterable<Uint8Array>): AsyncGenerator<TraceChunk> {
  for await (const bytes of stream) yield { bytes };
}

/** Reads into one of two buffers while the other is being decoded. */
async function* fileChunks(file: string): AsyncGenerator<TraceChunk> {
  const handle = await open(file, 'r');
  const buffers = [new Uint8Array(CHUNK_BYTES), new Uint8Array(CHUNK_BYTES)];
  const read = (turn: number) => {
    const reading = handle.read(buffers[turn % 2], 0, CHUNK_BYTES, null);
    reading.catch(() => undefined); // It is awaited later, or never if the run stops first.
    return reading;
  };
  try {
    const { size } = await handle.stat();
    for (let turn = 0, done = 0, reading = read(turn); ;) {
      const { buffer, bytesRead } = await reading;
      if (bytesRead === 0) return;
      reading = read(++turn);
      done += bytesRead;
      yield { bytes: buffer.subarray(0, bytesRead), progress: size > 0 ? Math.min(1, done / size) : undefined };
    }
  } finally {
    await handle.close();
  }
}

async function* uncompressed(raw: AsyncGenerator<TraceChunk>, name: string): AsyncGenerator<TraceChunk> {
  try {
    let head: TraceChunk = { bytes: new Uint8Array() };
    while (head.bytes.length < MAGIC_BYTES) {
      const next = await raw.next();
      if (next.done) break;
      head = { bytes: joinBytes([head.bytes, next.value.bytes]), progress: next.value.progress };
    }
    const startsWith = (magic: number[]) => magic.every((byte, index) => head.bytes[index] === byte);
    const archive = UNREAD_ARCHIVES.find(({ magic }) => startsWith(magic));
    if (archive) {
      throw inputError('archive', `This is ${archive.name} archive; unpack it, or compress the trace with gzip`, {
        file: name,
      });
    }
    const whole = (async function* () {
      yield head;
      yield* raw;
    })();
    yield* isGzip(head.bytes) ? gunzipped(whole) : whole;
  } catch (error) {
    throw fileError(error, name);
  } finally {
    await raw.return(undefined);
  }
}

async function* gunzipped(raw: AsyncIterable<TraceChunk>): AsyncGenerator<TraceChunk> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  let progress: number | undefined;
  async function* copies() {
    for await (const { bytes, progress: read } of raw) {
      // Small pieces keep the progress close to what has come out.
      for (let start = 0; start < bytes.length; start += 65536)
        yield new Uint8Array(bytes.subarray(start, start + 65536));
      progress = read;
    }
  }
  // A failure also reaches the loop below, through the stream.
  const output: AsyncIterable<Uint8Array> = pipeline(copies, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  for await (const bytes of output)
    yield { bytes: new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), progress };
}
