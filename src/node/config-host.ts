import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../base/encoding';
import { LIMITS } from '../base/limits';
import type { ConfigHost } from '../config/load';
import { fileError } from './file-errors';

/** Enough to be over the limit in any encoding, without reading a huge file given by mistake. */
const MOST_BYTES = 4 * LIMITS.configBytes + 8;

function readStart(file: string): Uint8Array {
  const descriptor = openSync(file, 'r');
  try {
    const stats = fstatSync(descriptor);
    const buffer = new Uint8Array(stats.isFile() ? Math.min(stats.size, MOST_BYTES) : MOST_BYTES);
    let length = 0;
    for (let read; (read = readSync(descriptor, buffer, length, buffer.length - length, null)) > 0;) length += read;
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export const fileConfigHost: ConfigHost = {
  readText(file) {
    try {
      return Promise.resolve(decodeText(readStart(file)));
    } catch (error) {
      return Promise.reject(fileError(error, file));
    }
  },

  resolve(written, from) {
    const target = written.replaceAll('\\', '/');
    return from === undefined || path.isAbsolute(target) ? target : path.join(path.dirname(from), target);
  },
};
