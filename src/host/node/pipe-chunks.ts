import { readSync } from 'node:fs';
import type { OnReadOpts, SocketConstructorOpts } from 'node:net';
import type { TraceChunk } from '../../trace/source';
import { pause } from './pause';

/** What a pipe holds on Linux. */
const PIPE_BYTES = 64 * 1024;
const READS_BETWEEN_PAUSES = 256;

/**
 * Reads a pipe or a socket into one buffer, and then closes it. It never blocks in a system call, where a thread could
 * not be stopped and so would keep the process from exiting.
 */
export async function* pipeChunks(descriptor: number): AsyncGenerator<TraceChunk> {
  const buffer = new Uint8Array(PIPE_BYTES);
  let waiting: { resolve: (bytesRead: number) => void; reject: (error: Error) => void } | undefined;
  // The socket makes the descriptor non-blocking. It reads once each time that it is resumed.
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    fd: descriptor,
    writable: false,
    onread: { buffer, callback: (bytesRead) => (waiting?.resolve(bytesRead), false) },
  };
  const socket = new (process.getBuiltinModule('node:net').Socket)(options);
  socket.on('end', () => waiting?.resolve(0)).on('error', (error) => waiting?.reject(error));
  const wait = () =>
    new Promise<number>((resolve, reject) => {
      waiting = { resolve, reject };
      socket.resume();
    });

  try {
    // The first read must wait: a FIFO that has no writer yet would seem to have ended.
    for (let turn = 1, bytesRead = await wait(); bytesRead > 0; turn++) {
      yield { bytes: buffer.subarray(0, bytesRead) };
      if (turn % READS_BETWEEN_PAUSES === 0) await pause();
      bytesRead = readIfReady(descriptor, buffer) ?? (await wait());
    }
  } finally {
    socket.destroy();
  }
}

/** Undefined if a non-blocking descriptor has nothing yet, and 0 at its end. */
export function readIfReady(descriptor: number, buffer: Uint8Array): number | undefined {
  try {
    return readSync(descriptor, buffer);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}
