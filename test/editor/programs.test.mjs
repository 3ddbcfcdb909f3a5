// @module-tag workbench
import { existsSync, readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { WORKED_EXAMPLE } from '../support/riscv.mjs';
import { openWorkbench } from './support/workbench.mjs';

const FILES = {
  'sum.mempath': readFileSync('examples/pipeline.mempath'),
  'sum.hitmap.yaml': readFileSync('examples/pipeline.hitmap.yaml', 'utf8').replace('pipeline.mempath', 'sum.mempath'),
  'course.txt': WORKED_EXAMPLE.replace('0x1000 5', '0x1000 6'),
};

let editor;
beforeAll(async () => (editor = await openWorkbench({ files: FILES })));
afterEach(() => editor.closeAll());
afterAll(() => editor?.close());

test('an image of any name has its disassembly and its errors', async () => {
  await editor.open('course.txt');
  await expect.poll(() => editor.annotation('course.txt', 4)).toBe('lw sp, 0(ra)');
  await editor.editor('course.txt').locator('.squiggly-error').waitFor();
});

test('each word has its misses, the diagram follows the cursor, and the trace can be seen and saved', async () => {
  await editor.open('sum.mempath');
  await editor.command('Hitmap: Run Simulation');
  await expect.poll(() => editor.annotation('sum.mempath', 7)).toBe('lw t0, 0(a1)×64 · ● 8 of 64 miss, cold');
  await editor.showTab('Timing');
  await editor.goToLine('sum.mempath', 15);
  await editor.panel.locator('.stages .chosen', { hasText: 'ecall' }).waitFor();

  await editor.command('Hitmap: Save Trace As');
  await editor.saveAs('sum.trace');
  const saved = `${editor.folder}/sum.trace`;
  await expect.poll(() => existsSync(saved)).toBe(true);
  expect(readFileSync(saved, 'utf8').match(/^I /gm)).toHaveLength(421);

  await editor.replaceLine('sum.mempath', 4, '0x200005b7');
  await expect.poll(() => editor.annotation('sum.mempath', 7)).toContain('stale');
  await editor.save();
  await editor.panel.getByText('reads 4 B at 0x20000000, which is unmapped').waitFor();
  await editor.command('Hitmap: Open Trace in Paged Viewer');
  await editor.panel.getByText('# addi a0, zero, 0').waitFor();
});
