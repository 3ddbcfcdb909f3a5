import path from 'node:path';
import { decodeText } from '../../base/encoding';
import { LIMITS } from '../../base/limits';
import type { ConfigHost } from '../../config/load';
import { fileError } from './file-errors';
import { readStart } from './file-start';

/** Enough to be over the limit in any encoding, without reading a huge file given by mistake. */
const MOST_BYTES = 4 * LIMITS.configBytes + 8;

export const fileConfigHost: ConfigHost = {
  readText(file) {
    try {
      return Promise.resolve(decodeText(readStart(file, MOST_BYTES)));
    } catch (error) {
      return Promise.reject(fileError(error, file));
    }
  },

  resolve(written, from) {
    const target = written.replaceAll('\\', '/');
    return from === undefined || path.isAbsolute(target) ? target : path.join(path.dirname(from), target);
  },
};
