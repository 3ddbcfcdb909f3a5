import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { openObject, sourceLinesOf } from '../../src/host/node/profile/objects';
import { allocationSiteOf } from '../../src/programs/debug/allocation-site';
import { build, needsOf, sourceOf } from './build.mjs';

function sitesOf(program, linesOf = sourceLinesOf) {
  const env = { LD_PRELOAD: build('gcc -shared -fPIC log-blocks.c') };
  const objects = new Map();
  const blocks = spawnSync(program, { env, encoding: 'utf8' }).stderr.matchAll(/^block (\d+) (.*)/gm);
  const sites = Array.from(blocks, ([, size, chain]) => {
    const calls = Array.from(chain.matchAll(/(\S+)\+(\d+)/g), ([, file, address]) => {
      if (!objects.has(file)) objects.set(file, openObject(file));
      return { object: objects.get(file), address: Number(address) };
    });
    return allocationSiteOf(calls, Number(size), linesOf);
  });
  return [...new Set(sites.filter(Boolean).map(({ name, layout }) => `${name} ${layout?.name ?? ''}`))].sort();
}

const notesIn = (file) =>
  sourceLinesOf(sourceOf(file))
    .flatMap((text, index) =>
      (/\/\/ => (.*)/.exec(text)?.[1].split(' ') ?? []).map((note) => {
        const [name, struct = ''] = note.split(':');
        return `${name}@${file}:${index + 1} ${struct}`;
      }),
    )
    .sort();

for (const command of [
  'gcc -O0 blocks.c',
  'gcc -O2 -flto blocks.c',
  'clang -O2 blocks.c',
  'g++ -O0 blocks.cpp',
  'g++ -O3 blocks.cpp',
  'clang++ -O2 blocks.cpp',
  'rustc blocks.rs',
  'rustc -O blocks.rs',
])
  test(`blocks have the names and structs that the source notes: ${command}`, needsOf(command, 'gcc'), () => {
    expect(sitesOf(build(command))).toEqual(notesIn(command.split(' ').at(-1)));
  });

test('without the source, a function that returns void * is still passed over', { tags: ['gcc'] }, () => {
  const line = sourceLinesOf(sourceOf('blocks.c')).findIndex((text) => text.includes('*weights =')) + 1;
  expect(sitesOf(build('gcc -O0 blocks.c'), () => [])).toContain(`heap@blocks.c:${line} `);
});
