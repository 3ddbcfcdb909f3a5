// Runs what the manual shows.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { POLICIES } from '../src/engine/replacement';
import { BIN, folderWith } from './support/command-line.mjs';
import { blocksOf, PAGES } from './support/pages.mjs';
import { reads, reportOf } from './support/run.mjs';

const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
const squeezed = (text) => text.replace(/ +/g, ' ');

/** What the pages call the reader's own. */
const OWN_FILES = {
  'study.hitmap.yaml':
    'extends: examples/conflict.hitmap.yaml\ntrace: examples/conflict.trace\nsweep: { caches.L1D.ways: 1..4 }',
  'pinatrace.out': '0x401000: R 0x7ffc1000\n0x401004: W 0x7ffc1008\n',
  'app.lackey': 'I  00401000,4\n L 7ffc1000,8\n',
  'bin/hitmap': `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`,
  'bin/dineroIV': '#!/bin/sh\ngrep "^r 7ffc1000 8$"\n',
};

/** Slurm cannot be had, and the project's own scripts are only looked up. */
const isRun = ({ language, text }) => language === 'sh' && !/^npm |sbatch/.test(text);

test.each(PAGES.filter((page) => blocksOf(page).some(isRun)))(
  'the commands in %s run, and print what it shows',
  { tags: ['cc', 'parallel', 'valgrind'], timeout: 180_000 },
  (page) => {
    const { pathOf } = folderWith(OWN_FILES);
    for (const program of ['hitmap', 'dineroIV']) chmodSync(pathOf(`bin/${program}`), 0o755);
    cpSync('examples', pathOf('examples'), { recursive: true });
    symlinkSync(path.resolve('dist'), pathOf('dist'));
    const options = { cwd: pathOf('.'), env: { ...process.env, PATH: `${pathOf('bin')}:${process.env.PATH}` } };
    blocksOf(page).forEach((block, index, blocks) => {
      if (!isRun(block)) return;
      const { status, stdout, stderr } = spawnSync('bash', ['-eo', 'pipefail', '-c', block.text], options);
      expect(status, `${block.text}${stderr}`).toBe(0);
      if (blocks[index + 1]?.language !== 'text') return;
      for (const line of blocks[index + 1].text.split('\n')) expect(squeezed(`${stdout}`)).toContain(squeezed(line));
    });
  },
);

test('every npm script that it names is there', () => {
  const named = PAGES.flatMap((page) => [...readFileSync(page, 'utf8').matchAll(/npm run ([\w:]+)/g)]);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining([...new Set(named.map(([, name]) => name))]));
});

test('the worked policy does what its page says', async () => {
  const { text } = blocksOf('docs/architecture.md').find(({ language }) => language === 'ts');
  mkdirSync('.cache/manual', { recursive: true });
  writeFileSync('.cache/manual/lip.ts', text.replaceAll("'./", "'../../src/engine/replacement/"));
  POLICIES.push((await import(path.resolve('.cache/manual/lip.ts'))).lip);
  const tenPasses = Array(10)
    .fill(reads(0, 64, 128, 192, 256))
    .flat();
  const missesUnder = async (replacement) =>
    (await reportOf({ caches: { L1: { sets: 1, ways: 4, line: 64, replacement } } }, tenPasses)).trace.misses;
  expect([await missesUnder('lru'), await missesUnder('lip')]).toEqual([50, 5 + 9 * 2]);
});
