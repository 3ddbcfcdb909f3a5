import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { openObject } from '../../src/host/node/profile/objects';
import { addressesIn, build, folder, needsOf, run, sourceOf } from './build.mjs';

function symbolized(program, addresses) {
  const input = addresses.map((address) => `0x${address.toString(16)}\n`).join('');
  const answers = run('llvm-symbolizer', [`--obj=${program}`, '--output-style=JSON'], { input });
  return answers
    .trim()
    .split('\n')
    .map((answer) => JSON.parse(answer).Symbol.filter(({ Line }) => Line > 0))
    .map((frames) => frames.map(({ FileName, Line }) => `${path.normalize(FileName)}:${Line}`));
}

const placesIn = (object, addresses) =>
  addresses.map((address) => object.framesAt(address).map(({ file, line }) => `${file}:${line}`));

for (const command of [
  'gcc -O2 -gdwarf-2 -gstrict-dwarf blocks.c',
  'gcc -O2 -gdwarf-3 -static blocks.c',
  'gcc -O3 -gdwarf-4 -gz=zlib-gnu -no-pie blocks.c',
  'gcc -O2 -gdwarf64 -gz -shared -fPIC blocks.c',
  'gcc -O2 -flto blocks.c',
  'clang -O2 -ffunction-sections -Wl,--gc-sections blocks.c',
  'g++ -O2 data.cpp',
  'clang++ -O2 -gdwarf-4 data.cpp',
  'rustc -O data.rs',
])
  test(`frames are llvm-symbolizer's: ${command}`, needsOf(command, 'llvm-symbolizer'), () => {
    const program = build(command);
    const addresses = addressesIn(program, command.includes('-static') ? 20_000 : 2000);
    const expected = symbolized(program, addresses);
    expect(expected.flat().length).toBeGreaterThan(20);
    expect(placesIn(openObject(program), addresses)).toEqual(expected);
  });

for (const command of ['gcc long-rows.c', 'g++ -O2 data.cpp'])
  test(`lines are Valgrind's, in the system's libraries too: ${command}`, needsOf(command, 'valgrind'), () => {
    const options = ['dump-instr=yes', 'compress-strings=no', 'compress-pos=no', 'callgrind-out-file=counts'];
    run('valgrind', ['--tool=callgrind', ...options.map((option) => `--${option}`), build(command)]);
    const counts = readFileSync(path.join(folder, 'counts'), 'utf8').replace(/^calls=.*\n.*\n/gm, '');
    const [objects, wrong] = [new Map(), []];
    let object, file;
    for (const [, key, value, address, line] of counts.matchAll(/^(?:(ob|f[lie])=(.*)|(0x\w+) (\d+))/gm)) {
      if (key === 'ob') object = objects.get(value) ?? objects.set(value, openObject(value)).get(value);
      else if (key) file = path.basename(value);
      else if (object) {
        const place = object.lineAt(Number(address));
        // Callgrind does not say the file of an instruction that has no line.
        const isSame = (place?.line ?? 0) === Number(line) && (line === '0' || path.basename(place.file) === file);
        if (!isSame) wrong.push({ object: object.path, address, file, line, place });
      }
    }
    expect(objects.size).toBeGreaterThan(2);
    expect(wrong.slice(0, 5)).toEqual([]);
  });

function namesIn(command, isWanted) {
  const [program, object] = [build(command), openObject(build(command))];
  const frames = addressesIn(program, 40_000).flatMap((address) => object.framesAt(address));
  return [...new Set(frames.filter(isWanted).map((frame) => frame.function))];
}

for (const [command, own, library] of [
  ['g++ -O2 data.cpp', ['Body::step', 'Body::step::{lambda}', 'inlined', 'main'], ['basic_string::~basic_string']],
  ['clang++ -O2 -gdwarf-4 data.cpp', ['Body::step', 'Body::step::{lambda}', 'main'], ['basic_string::~basic_string']],
  ['g++ -O3 blocks.cpp', ['Grid::Grid', 'make'], ['unordered_map::operator[]', 'vector::push_back']],
  ['rustc -O blocks.rs', ['main', 'Grid::new'], ['HashMap::insert', 'Vec::push', 'Box::new']],
])
  test(`functions have short names: ${command}`, needsOf(command), () => {
    expect(namesIn(command, ({ isOwn }) => isOwn)).toEqual(expect.arrayContaining(own));
    expect(namesIn(command, ({ isOwn }) => !isOwn)).toEqual(expect.arrayContaining(library));
  });

for (const command of ['gcc', 'g++', 'clang'].map(
  (compiler) => `${compiler} -O1 -fopenmp -fPIC -shared -nostdlib parallel.c`,
))
  test(`a parallel loop has its function's name: ${command}`, needsOf(command), () => {
    const linkable = command.replace('clang -O1 -fopenmp', 'clang -O1 -Xclang -fopenmp');
    expect(namesIn(linkable, ({ line }) => line === 5)).toEqual(['sweep']);
  });

test('a stripped program has the lines of the file that it links to', { tags: ['gcc'] }, () => {
  const program = build('gcc -O2 -flto blocks.c');
  run('objcopy', ['--only-keep-debug', program, 'linked.debug']);
  run('objcopy', ['--strip-all', '--add-gnu-debuglink=linked.debug', program, 'stripped']);
  const [stripped, addresses] = [path.join(folder, 'stripped'), addressesIn(program, 200)];
  expect(placesIn(openObject(stripped), addresses)).toEqual(placesIn(openObject(program), addresses));
  copyFileSync(build('gcc long-rows.c'), path.join(folder, 'linked.debug'));
  expect(openObject(stripped).hasLines, "another build's file").toBe(false);
});

for (const flags of ['-gsplit-dwarf', '-gsplit-dwarf -gdwarf-4', '-Wl,--compress-debug-sections=zstd', '-g1'])
  test(`there are lines and functions with ${flags}`, { tags: ['gcc'] }, () => {
    const names = namesIn(`gcc ${flags} blocks.c`, ({ file, isOwn }) => isOwn && file === sourceOf('blocks.c'));
    expect(names).toEqual(expect.arrayContaining(['main', 'new_matrix']));
  });
