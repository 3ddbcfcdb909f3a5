// The `hitmap` command. It is tiny, so that a large trace's thread starts up while the rest of the program loads.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { isWorthAThread, prepareDecoderThread } from '../node/decoder-thread';

const [command, ...rest] = process.argv.slice(2);
if (['run', 'explain', 'sweep', 'curve', 'compare'].includes(command) && rest.some(isWorthAThread))
  prepareDecoderThread();

// V8 ignores a code cache that another version of it made, and compiles as usual.
const [filename, cache] = ['commands.js', 'commands.cache'].map((file) => path.join(__dirname, file));
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
