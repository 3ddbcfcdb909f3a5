// Whether a trace is worth decoding on a thread of its own.
import { fstatSync, statSync } from 'node:fs';
import { hasSecondCore, isThreadPrepared } from './prepared-thread';

/** A smaller file is decoded in less time than a thread takes to start. */
const THREAD_WORTHY_BYTES = 4 * 1024 * 1024;
/** Of a compressed trace. The name is enough here, since a wrong guess costs only time. */
const USUAL_EXPANSION = 16;

export const isWorthAThread = (file: string): boolean => isLongFile(file) && hasSecondCore();

function isLongFile(file: string): boolean {
  try {
    const expansion = /\.(gz|xz|zstd?)$/i.test(file) ? USUAL_EXPANSION : 1;
    return file !== '-' && statSync(file).size * expansion >= THREAD_WORTHY_BYTES;
  } catch {
    return false; // Reading it will say what is wrong.
  }
}

/**
 * A pipe's length is unknown, so only the command line, which starts the thread while it loads, can afford one for it.
 * Standard input is also its own, where a caller of the library may have read ahead.
 */
export function isInputWorthAThread(file: string): boolean {
  try {
    const stats = file === '-' ? fstatSync(0) : statSync(file);
    const isLong = stats.isFile() && stats.size >= THREAD_WORTHY_BYTES;
    // Only Linux can tell a FIFO that has no writer yet from one that has ended, without blocking.
    const isPipe = file === '-' ? stats.isFIFO() || stats.isSocket() : stats.isFIFO() && process.platform === 'linux';
    return (isLong || isPipe) && process.platform !== 'win32' && hasSecondCore();
  } catch {
    return false; // Reading it will say what is wrong.
  }
}

export const isWorthThePreparedThread = (file: string): boolean =>
  isThreadPrepared('decoder') && isInputWorthAThread(file);
