import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elfKindOf, openObject, sourceLinesOf } from '../../src/host/node/profile/objects';
import { allocationSiteOf } from '../../src/programs/debug/allocation-site';
import { demangled } from '../../src/programs/debug/demangle';
import { isOwnSource, isSystemObject } from '../../src/programs/debug/own-files';
import { damaged } from '../support/damage.mjs';
import { addressesIn, build, folder, functionsOf, needsOf, run, sourceOf } from './build.mjs';

test('what is not a program is not opened', () => {
  for (const file of [sourceOf('blocks.c'), folder, path.join(folder, 'missing')]) {
    expect(openObject(file)).toBeUndefined();
    expect(elfKindOf(file)).toBeUndefined();
  }
  expect(sourceLinesOf(folder)).toEqual([]);
});

test('an object tells its kind, libraries, symbols and bias, and keeps no file open', { tags: ['gcc'] }, () => {
  const program = build('gcc -no-pie blocks.c');
  const openFiles = readdirSync('/proc/self/fd').length;
  const object = openObject(program);
  expect(elfKindOf(program)).toEqual({ machine: 'x86-64', is64Bit: true });
  expect(object).toMatchObject({ needed: ['libc.so.6'], hasLines: true, mayHaveOwnCode: true });
  expect([/^malloc$/, /^xmalloc$/, /^alloc$/].map((name) => object.hasSymbol(name))).toEqual([true, true, false]);
  expect(readdirSync('/proc/self/fd')).toHaveLength(openFiles);
  const [, offset, address] = /LOAD +(\w+) (\w+) .* R E /.exec(run('readelf', ['-lW', program]));
  expect(object.biasOf(Number(address) + 0x7000, Number(offset))).toBe(0x7000);
});

test("files are the user's unless they are the system's, a toolchain's or a package manager's", () => {
  const own = ['/home/a/lib/b.c', '/usr/src/app/main.c', '/home/a/include/b.h', 'src/main.c', '/build/app/main.c'];
  const foreign = [
    '/usr/include/c++/12/vector',
    '/usr/lib/llvm-14/lib/clang/14.0.6/include/emmintrin.h',
    '/opt/gcc/lib/gcc/x86_64-linux/13.1.0/include/xmmintrin.h',
    '/home/a/miniconda3/envs/b/include/zlib.h',
    '/nix/store/abc-glibc/include/stdio.h',
    '/rustc/abc/library/core/src/ptr/mod.rs',
    '/rust/deps/hashbrown-0.16.1/src/map.rs',
    '/home/a/.cargo/registry/src/index/rand-0.8.5/src/lib.rs',
    '/home/a/.cargo/git/checkouts/b/src/lib.rs',
    'malloc/malloc.c',
    'sysdeps/x86_64/multiarch/memmove-vec-unaligned-erms.S',
  ];
  expect([...own, ...foreign].filter(isOwnSource)).toEqual(own);
  const system = ['/lib64/ld-linux-x86-64.so.2', '/usr/lib/x86_64-linux-gnu/libc.so.6'];
  expect([...system, '/home/a/lib/libb.so', '/library/a.out'].filter(isSystemObject)).toEqual(system);
});

test.each([
  ['_Znwm', 'operator new'],
  ['_ZSt4cout', 'cout'],
  ['_ZNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE9_M_appendEPKcm', 'basic_string::_M_append'],
  ['_ZNKSt8__detail20_Prime_rehash_policy11_M_next_bktEm', '_Prime_rehash_policy::_M_next_bkt'],
  ['_ZN4GridD2Ev.cold', 'Grid::~Grid'],
  ['_ZTV4Grid', 'Grid::vtable'],
  ['_ZN4core3fmt5write17h0123456789abcdefE', 'fmt::write'],
  ['_RNvNtCs1234_4core3fmt5write', 'fmt::write'],
  ['sweep.constprop.0.isra.0', 'sweep'],
])('%s is %s', (symbol, name) => expect(demangled(symbol)).toBe(name));

function askEverything(object, addresses, linesOf) {
  void [object.hasLines, object.needed, object.hasSymbol(/main/), object.biasOf(0, 4096)];
  for (const { layout } of object.globals())
    for (const { offset, size } of layout?.fields ?? []) expect(offset + size).toBeLessThanOrEqual(layout.size);
  for (const address of addresses) {
    void [object.lineAt(address), object.framesAt(address), object.largeLocalsAt(address, 64)];
    const site = allocationSiteOf(
      [address, addresses[0]].map((each) => ({ object, address: each })),
      64,
      linesOf,
    );
    if (site) expect(site.name).toMatch(/^[^\s#]+$/);
  }
}

for (const command of ['gcc -O2 -flto blocks.c', 'clang -O2 blocks.c', 'g++ -O2 -gdwarf-4 data.cpp'])
  test(`damage never throws: ${command}`, needsOf(command), () => {
    const [program, copy] = [build(command), path.join(folder, 'damaged')];
    const original = readFileSync(program);
    const addresses = [...addressesIn(program, 12), ...functionsOf(program).map(({ address }) => address)];
    const sections = run('readelf', ['-SW', program]).matchAll(
      /\.(?:debug_|eh_frame|sym|dyn)\w* +\w+ +\w+ (\w+) (\w+)/g,
    );
    const parts = [
      [0, 64],
      [original.length - 2048, 2048],
      ...Array.from(sections, ([, ...at]) => at.map((hex) => parseInt(hex, 16))),
    ];
    const byte = fc.oneof(fc.constantFrom(0, 1, 0x80, 0xff), fc.noBias(fc.nat(255)));
    const change = fc.tuple(fc.constantFrom(...parts), fc.noBias(fc.nat()), byte, fc.integer({ min: 1, max: 9 }));
    const check = (changes) => {
      const bytes = Buffer.from(original);
      for (const [[start, size], at, value, length] of changes)
        bytes
          .subarray(start + (at % size))
          .subarray(0, length)
          .fill(value);
      writeFileSync(copy, bytes);
      const object = openObject(copy);
      if (object) askEverything(object, addresses, sourceLinesOf);
    };
    fc.assert(fc.property(fc.array(change, { minLength: 1 }), check), {
      numRuns: fc.readConfigureGlobal().numRuns / 6,
    });
  });

test('long generated lines are read quickly', { tags: ['clang'] }, () => {
  const program = build('clang -O2 blocks.c');
  const [object, addresses] = [openObject(program), addressesIn(program, 3)];
  for (const piece of [
    'a<b> ',
    'a[b].',
    'a b ',
    ' a',
    '(',
    'a<',
    '* ',
    'sizeof(',
    'a->',
    'a = ',
    'new a<',
    'a, ',
    '[',
    'a',
  ]) {
    const [lines, start] = [Array(200).fill(piece.repeat(1000)), process.cpuUsage()];
    askEverything(object, addresses, () => lines);
    expect(process.cpuUsage(start).user, piece).toBeLessThan(2e6);
  }
});

test('a source that has changed since the build never throws', { tags: ['clang'] }, () => {
  const program = build('clang -O2 blocks.c');
  const [object, addresses] = [openObject(program), addressesIn(program, 40)];
  const texts = damaged(readFileSync(sourceOf('blocks.c')), { isText: true, scraps: [...'()<>=*&', 'new ', 'sizeof'] });
  fc.assert(
    fc.property(texts, (text) => askEverything(object, addresses, () => String(text).split('\n'))),
    { numRuns: fc.readConfigureGlobal().numRuns / 6 },
  );
});
