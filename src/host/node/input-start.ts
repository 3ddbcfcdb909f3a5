// The launcher reads what has already come down a pipe to standard input, to learn whether it is worth a thread.
import { fstatSync } from 'node:fs';
import { readIfReady } from './pipe-chunks';

/** More than a pipe holds, so that the end of one that was written in full is seen. */
const MOST_BYTES = 128 * 1024;

export interface InputStart {
  bytes: Uint8Array;
  isWhole: boolean;
  /** Kept for the reader to report, since a socket tells of an error only once. */
  failure?: unknown;
}

/** On the global object, because the command line's launcher and its main part are separate bundles. */
const shared = globalThis as { hitmapInputStart?: InputStart };

/** Never waits. Whoever reads standard input next must first take what this has read. */
export function isInputShortPipe(): boolean {
  if (fstatSync(0).isFile()) return false;
  const buffer = new Uint8Array(MOST_BYTES);
  const start: InputStart = (shared.hitmapInputStart = { bytes: buffer.subarray(0, 0), isWhole: false });
  try {
    // This leaves the descriptor open, and non-blocking.
    new (process.getBuiltinModule('node:net').Socket)({ fd: 0, readable: false, writable: false }).destroy();
    for (let length = 0; length < MOST_BYTES && !start.isWhole;) {
      const bytesRead = readIfReady(0, buffer.subarray(length));
      if (bytesRead === undefined) break;
      start.bytes = buffer.subarray(0, (length += bytesRead));
      start.isWhole = bytesRead === 0;
    }
  } catch (error) {
    start.failure = error;
  }
  return start.isWhole || 'failure' in start;
}

export function takeInputStart(): InputStart | undefined {
  const start = shared.hitmapInputStart;
  shared.hitmapInputStart = undefined;
  return start;
}
