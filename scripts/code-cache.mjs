// Runs a bundle of the command line once and keeps the code that V8 compiled for it, which shortens every later start.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';

const filename = path.resolve(process.argv[2]);
// V8 keeps a source of ASCII in one byte a character, and reads it several times as fast.
const source = readFileSync(filename, 'utf8').replace(
  /[\x80-\uffff]/g,
  (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
writeFileSync(filename, source);
const script = new Script(source, { filename });
process.argv = [process.execPath, 'hitmap', 'run', 'examples/working-set.hitmap.yaml'];
process.on('exit', () => writeFileSync(filename.replace(/js$/, 'cache'), script.createCachedData()));
script.runInThisContext()(createRequire(filename), path.dirname(filename));
