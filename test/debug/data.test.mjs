import { describe, expect, test } from 'vitest';
import { openObject } from '../../src/host/node/profile/objects';
import { build, functionsOf, needsOf, run } from './build.mjs';

/** The words of the program's lines that start with `kind`. The last two are numbers. */
const printed = (program, kind) =>
  Array.from(run(program, []).matchAll(new RegExp(`^${kind} (.*) (\\S+) (\\S+)$`, 'gm')), ([, name, at, size]) => ({
    name,
    at: Number(at),
    size: Number(size),
  }));

for (const command of [
  'g++ -O0 -gdwarf-2 data.cpp',
  'g++ -O2 data.cpp',
  'g++ -O2 -flto data.cpp',
  'clang++ -O0 data.cpp',
  'clang++ -O2 -gdwarf-4 data.cpp',
  'rustc data.rs',
  'rustc -O data.rs',
])
  describe(command, needsOf(command), () => {
    test('globals are where the program finds them', () => {
      const globals = openObject(build(command)).globals();
      const found = globals.map(({ name, address, size }) => ({ name, at: address, size }));
      expect(found).toEqual(expect.arrayContaining(printed(build(command), 'global')));
      expect(globals.filter(({ name, layout }) => name === 'mine' || (name === 'huge' && layout))).toEqual([]);
    });

    test('fields are where the program finds them', () => {
      const globals = openObject(build(command)).globals();
      const { layout } = globals.find(({ name }) => /^world::bodies$/i.test(name));
      expect(layout.name).toBe('Body');
      expect(layout.fields.map(({ name, offset, size }) => ({ name, at: offset, size }))).toEqual(
        printed(build(command), 'field').sort((a, b) => a.at - b.at),
      );
    });

    test('large locals are where the program finds them, or are left out', () => {
      const [program, object] = [build(command), openObject(build(command))];
      const found = functionsOf(program)
        .filter(({ name }) => /^(plain|realigned|varying)\b/.test(name))
        .flatMap(({ name: owner, address }) => {
          expect(object.largeLocalsAt(address + 1, 1024)).toEqual([]);
          const locals = object.largeLocalsAt(address, 1024);
          return locals.map(({ name, address: at, size }) => ({ name: `${owner.split('.')[0]} ${name}`, at, size }));
        });
      const expected = printed(program, 'local');
      expect(expected).toEqual(expect.arrayContaining(found));
      // Clang gives the inlined function's array no location.
      const sure = command.startsWith('clang++ -O2') ? /^plain grid/ : /^plain/;
      expect(found).toEqual(expect.arrayContaining(expected.filter(({ name }) => sure.test(name))));
    });
  });

test('without debug information, globals come from the symbols', { tags: ['g++'] }, () => {
  const program = build('g++ -g0 data.cpp');
  const expected = printed(program, 'global').map(({ name, at, size }) => ({
    name: name === 'calls' ? 'Body::step::calls' : name,
    address: at,
    size,
  }));
  expect(openObject(program).hasLines).toBe(false);
  expect(openObject(program).globals()).toEqual(expect.arrayContaining(expected));
});
