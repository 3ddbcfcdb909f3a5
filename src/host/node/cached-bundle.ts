import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

/** Each takes a millisecond or more to load, and most runs use none. */
const SLOW_MODULES = /^(node:)?(child_process|crypto|os|zlib|tty|worker_threads)$/;

function loadWhenUsed(name: string): unknown {
  const load = () => process.getBuiltinModule(name) as Record<string | symbol, unknown>;
  return SLOW_MODULES.test(name) ? new Proxy({}, { get: (_, key) => load()[key] }) : load();
}

function readInto(buffer: Buffer, file: string): Buffer {
  const descriptor = openSync(file, 'r');
  let length = 0;
  for (let read; (read = readSync(descriptor, buffer, length, buffer.length - length, null)) > 0;) length += read;
  closeSync(descriptor);
  return buffer.subarray(0, length);
}

/** Runs a bundle in dist/ with its code cache. V8 ignores one that another version of it made, and compiles as usual. */
export function runCachedBundle(name: string): void {
  const [filename, cache] = ['js', 'cache'].map((ending) => path.join(__dirname, `${name}.${ending}`));
  const files = [filename, cache].filter(existsSync);
  // One buffer serves both, since touching fresh memory takes longer than reading into it.
  const buffer = Buffer.allocUnsafeSlow(Math.max(...files.map((file) => statSync(file).size)));
  const source = readInto(buffer, filename).toString('latin1');
  const script = new Script(source, {
    filename,
    cachedData: files.includes(cache) ? readInto(buffer, cache) : undefined,
  });
  (script.runInThisContext() as (load: (name: string) => unknown, folder: string) => void)(loadWhenUsed, __dirname);
}
