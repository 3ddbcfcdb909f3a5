import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

export function readStart(file: string, mostBytes: number): Uint8Array {
  const descriptor = openSync(file, 'r');
  try {
    const stats = fstatSync(descriptor);
    const buffer = new Uint8Array(stats.isFile() ? Math.min(stats.size, mostBytes) : mostBytes);
    let length = 0;
    for (let read; (read = readSync(descriptor, buffer, length, buffer.length - length, null)) > 0;) length += read;
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
