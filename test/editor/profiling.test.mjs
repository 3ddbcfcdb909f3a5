// @module-tag workbench
// @module-tag gcc
import { existsSync, readFileSync, statSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { exampleText, lineOf } from '../support/capture.mjs';
import { openWorkbench } from './support/workbench.mjs';

const FILES = {
  'product.c': exampleText('matrix-ijk').replace('#define N 128', ''),
  'threads.c': exampleText('false-sharing'),
  'broken.c': 'int main(void) {\n  retrn 0;\n}\n',
};

let editor;
beforeAll(async () => {
  editor = await openWorkbench({ files: FILES, settings: { 'hitmap.capture.flags': ['-DN=96'] } });
});
afterEach(() => editor.closeAll());
afterAll(() => editor?.close());

async function profile(name) {
  await editor.open(name);
  await editor.command('Hitmap: Profile This File');
}

test('the hot line has its annotation and its link, and another config needs no new capture', async () => {
  const hot = lineOf(FILES['product.c'], '* B[k][j]');
  await profile('product.c');
  await expect.poll(() => editor.annotation('product.c', hot)).toMatch(/% miss · \w+ in B · 1.8M accesses$/);
  await editor
    .editor('product.c')
    .locator('.codelens-decoration', { hasText: /9\d.*% of all misses/ })
    .waitFor();
  await editor.panel.getByRole('button', { name: `product.c:${hot}` }).click();
  await editor.page.locator('.statusbar').getByText(`Ln ${hot},`).waitFor();
  await editor.editor('product.c').getByText('sum').nth(1).hover();
  await editor.page.locator('.monaco-hover').getByText('was evicted by').first().waitFor();

  const savedAt = () => statSync(`${editor.folder}/.hitmap/product.c.trace`).mtimeMs;
  const before = savedAt();
  await editor.open('product.hitmap.yaml');
  await editor.replaceLine('product.hitmap.yaml', 4, 'caches: { L1D: { size: 1 MiB } }');
  await editor.save();
  await editor.open('product.c');
  await expect.poll(() => editor.annotation('product.c', hot)).toBe('✓ no misses · 1.8M accesses');
  expect(savedAt()).toBe(before);

  await editor.replaceLine('product.c', 1, '// one\n// two');
  await editor.save();
  await expect.poll(() => editor.annotation('product.c', hot + 1)).toMatch(/no misses .* stale$/);
});

test('threads become cores', async () => {
  await profile('threads.c');
  const hot = lineOf(FILES['threads.c'], 'count++');
  await expect.poll(() => editor.annotation('threads.c', hot)).toContain('false sharing in tally');
  expect(readFileSync(`${editor.folder}/threads.hitmap.yaml`, 'utf8')).toContain('cores: 5');
});

test('a compile error is shown at its place', async () => {
  await profile('broken.c');
  await editor.page.locator('.notification-toast').getByText('broken.c:2:3: broken.c did not compile').waitFor();
  expect(existsSync(`${editor.folder}/broken.hitmap.yaml`)).toBe(false);
});
