import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { decode } from './support/decode.mjs';
import { blocksOf, PAGES } from './support/pages.mjs';
import { load, problemsOf } from './support/run.mjs';

const blocks = PAGES.flatMap(blocksOf);
const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));

test.each(blocks.filter(({ language }) => language === 'yaml' || language === 'xml'))(
  'a config in $page is valid',
  async ({ text }) => {
    expect(await problemsOf(load(text))).toEqual([]);
  },
);

test.each(blocks.filter(({ text }) => text.startsWith('# [core]')))('a trace in $page is valid', ({ text }) => {
  expect(decode(text)).toMatchObject({ format: 'native', problems: [] });
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsIn = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(
    ([, name, anchor]) => {
      const file = name ? path.join(path.dirname(page), name) : page;
      return !existsSync(file) || (anchor && !anchorsIn(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the manual lists every setting', () => {
  const listed = [...readFileSync('docs/editor.md', 'utf8').matchAll(/^\| `(hitmap\.[\w.]+)`/gm)].map(
    ([, name]) => name,
  );
  expect(listed.sort()).toEqual(Object.keys(contributes.configuration.properties).sort());
});

test('the exported page has the colours of the extension', () => {
  const css = readFileSync('webview/styles/standalone.css', 'utf8');
  for (const { id, defaults } of contributes.colors.filter((color) => !color.id.endsWith('Background'))) {
    for (const color of [defaults.light, defaults.dark])
      expect(css).toContain(`--vscode-${id.replace('.', '-')}: ${color};`);
  }
});
