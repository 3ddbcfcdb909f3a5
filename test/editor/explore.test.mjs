// @module-tag workbench
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { openWorkbench } from './support/workbench.mjs';

const CONFIG = 'trace: three.trace\ncaches:\n  L1:\n    size: 512 # keep\n    ways: 1\n';
const FILES = {
  'swept.hitmap.yaml': CONFIG,
  'mended.hitmap.yaml': CONFIG,
  'block.hitmap.yaml': `${CONFIG}sweep:\n  caches.L1.ways: [2, 3, 4]\n`,
  // Long enough for the jobs to go to threads.
  'three.trace': 'R 0x0\nR 0x200\nR 0x400\n'.repeat(60_000),
};

let editor;
beforeAll(async () => (editor = await openWorkbench({ files: FILES })));
afterEach(() => editor.closeAll());
afterAll(() => editor?.close());

const textOf = (name) => readFileSync(`${editor.folder}/${name}`, 'utf8');

async function run(name) {
  await editor.open(name);
  await editor.command('Hitmap: Run Simulation');
  await expect.poll(() => editor.figure('Hit rate')).toBe('0%');
}

test('a click on a point of a sweep changes the config', async () => {
  await run('swept.hitmap.yaml');
  await editor.showTab('Explore');
  const { panel } = editor;
  await panel.getByText('From 192 B on, only first uses miss').waitFor();
  await panel.getByRole('button', { name: 'Sweep ways' }).click();
  await panel.getByText('Click a point').waitFor();

  // The last of 1, 2, 4 and 8 ways has no misses, so it is at the foot of the plot, near its right end.
  const chart = panel.getByRole('img', { name: /miss rate by L1.ways/ });
  // The chart answers the mouse in its next frame.
  const cursor = () =>
    chart.evaluate((canvas) => new Promise((resolve) => requestAnimationFrame(() => resolve(canvas.style.cursor))));
  async function findPoint() {
    const { width, height } = await chart.boundingBox();
    for (let x = width - 10; x > width - 90; x -= 12) {
      const position = { x, y: height - 48 };
      await chart.hover({ position });
      if ((await cursor()) === 'pointer') return position;
    }
  }
  await chart.click({ position: await vi.waitUntil(findPoint, { timeout: 30_000 }) });
  await expect.poll(() => textOf('swept.hitmap.yaml')).toBe(CONFIG.replace('ways: 1', 'ways: 8'));

  await panel.getByRole('radio', { name: 'Grid' }).click();
  await panel.getByTitle('Apply L1.ways 4').click();
  await expect.poll(() => textOf('swept.hitmap.yaml')).toBe(CONFIG.replace('ways: 1', 'ways: 4'));
  await panel.getByRole('button', { name: '4', pressed: true }).waitFor();
});

test('a finding is applied, and compared with the run before', async () => {
  await run('mended.hitmap.yaml');
  await editor.panel.getByLabel('Apply: Giving L1 4 ways').click();
  await expect.poll(() => editor.figure('Misses')).toBe('3');
  await editor.panel.getByText('no remedy saves').waitFor();

  await editor.command('Hitmap: Compare with Another');
  await editor.choose('The run before');
  await editor.panel.getByText('179,997 of 180,000 records have another outcome').waitFor();
  await editor.panel.locator('.line-list').getByRole('button', { name: '5', exact: true }).click();
  await expect.poll(() => editor.annotation('three.trace', 5)).toContain('hit');
});

test("the config's own sweep runs by itself, and gives the reason for a point that cannot", async () => {
  await run('block.hitmap.yaml');
  await editor.showTab('Explore');
  await editor.panel.getByText(/L1.ways 3:.*try 2 or 4 ways/).waitFor();
});
