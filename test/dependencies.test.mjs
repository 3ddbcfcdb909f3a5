import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const [manifest, lock] = ['package.json', 'package-lock.json'].map((file) => JSON.parse(readFileSync(file, 'utf8')));

test('the dependencies are the packages in the bundles, so that npm audit sees what ships', () => {
  // The build writes these headings from the files that esbuild took in.
  const headings = readFileSync('dist/third-party-notices.txt', 'utf8').matchAll(/(?:^|-{80}\n\n)(\S+) (\S+) \(/g);
  const bundled = [...headings].map(([, name, version]) => `${name}@${version}`).sort();
  const listed = Object.entries(manifest.dependencies).map(([name, version]) => `${name}@${version}`);
  const audited = Object.entries(lock.packages)
    .filter(([folder, { dev }]) => folder && !dev)
    .map(([folder, { version }]) => `${folder.split('node_modules/').at(-1)}@${version}`);
  expect(listed.sort()).toEqual(bundled);
  expect(audited).toEqual(expect.arrayContaining(bundled));
});

test('the lock file names no registry', () => {
  expect(Object.values(lock.packages).flatMap(({ resolved }) => resolved ?? [])).toEqual([]);
});
