// The `hitmap` command. It is tiny, so that a large trace's thread starts up while the rest of the program loads.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { isWorthAThread, prepareDecoderThread } from '../host/node/workers/decoder-thread';

/** Each takes milliseconds to load, and most runs use none. */
const SLOW_MODULES = /^(node:)?(child_process|crypto|zlib|tty|worker_threads)$/;

function loadWhenUsed(name: string): unknown {
  const load = () => process.getBuiltinModule(name) as Record<string | symbol, unknown>;
  return SLOW_MODULES.test(name) ? new Proxy({}, { get: (_, key) => load()[key] }) : load();
}

const [command, ...rest] = process.argv.slice(2);
if (['run', 'explain', 'sweep', 'curve', 'compare'].includes(command) && rest.some(isWorthAThread))
  prepareDecoderThread();

// V8 ignores a code cache that another version of it made, and compiles as usual.
const [filename, cache] = ['js', 'cache'].map((ending) =>
  path.join(__dirname, `${command === 'run' ? 'run' : 'commands'}.${ending}`),
);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
(script.runInThisContext() as (load: (name: string) => unknown, folder: string) => void)(loadWhenUsed, __dirname);
