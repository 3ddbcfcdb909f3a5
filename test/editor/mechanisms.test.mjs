// @module-tag workbench
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openWorkbench } from './support/workbench.mjs';

let editor;
beforeAll(async () => (editor = await openWorkbench({ files: { 'empty.txt': '' } })));
afterEach(() => editor.closeAll());
afterAll(() => editor?.close());

test('changing the policy shows hit chances under random, and the fewest misses under opt', async () => {
  await editor.command('Hitmap: Open Example');
  await editor.choose('A loop that defeats LRU');
  await expect.poll(() => editor.figure('Misses')).toBe('200');

  await editor.replaceLine('replacement.hitmap.yaml', 9, 'replacement: random');
  await editor.save();
  await expect.poll(() => editor.annotation('replacement.trace', 7)).toMatch(/ · hits 75% of the time$/);

  await editor.replaceLine('replacement.hitmap.yaml', 9, 'replacement: opt');
  await editor.save();
  await expect.poll(() => editor.figure('Misses')).toBe('53');
});

test('a stride prefetcher shows on its lines, in its counters and in the Step tab', async () => {
  await editor.command('Hitmap: Open Example');
  await editor.choose('A prefetcher that guesses wrong');
  await expect.poll(() => editor.annotation('prefetch.trace', 9)).toBe('✓ L1D hit (prefetched) · set 1 · 1 cy');

  await editor.replaceLine('prefetch.hitmap.yaml', 9, 'prefetch: stride');
  await editor.save();
  await editor.showTab('Misses');
  await editor.panel
    .getByLabel('Prefetching')
    .getByLabel(/^used 156 /)
    .waitFor();
  await editor.goToLine('prefetch.trace', 140);
  await editor.showTab('Step');
  await editor.panel.getByLabel('Its stride prefetcher').getByText('+256 B').waitFor();
});
