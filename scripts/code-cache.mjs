// Runs the command line once and keeps the code that V8 compiled for it, which shortens every later start.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';

const filename = path.resolve('dist/commands.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename });
process.argv = [process.execPath, 'hitmap', 'run', 'examples/working-set.hitmap.yaml'];
process.on('exit', () => writeFileSync('dist/commands.cache', script.createCachedData()));
script.runInThisContext()(createRequire(filename), path.dirname(filename));
