// @module-tag workbench
// @module-tag gcc
// @module-tag valgrind
import { existsSync, readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { exampleText, lineOf } from '../support/capture.mjs';
import { openWorkbench } from './support/workbench.mjs';

/** Each run adds a byte to `NAME.runs`. Every access of the hot line is to another cache line. */
const columnSum = (name) => `#include <stdio.h>
volatile int grid[N][N];
int main(void) {
  long sum = 0;
  for (int j = 0; j < N; j++)
    for (int i = 0; i < N; i++)
      sum += grid[i][j];
  fputc('x', fopen("${name}.runs", "a"));
  return sum != 0;
}
`;
const HOT = 7;

const FILES = {
  'columns.c': columnSum('columns'),
  'loop.c': columnSum('loop'),
  'structs.c': exampleText('structs'),
  'threads.c': exampleText('false-sharing'),
  'broken.c': 'int main(void) {\n  int a = first;\n  return a + second;\n}\n',
  'endless.c': `#include <stdio.h>
#include <unistd.h>
int main(void) {
  FILE *file = fopen("endless.pid", "w");
  fprintf(file, "%d", getpid());
  fclose(file);
  for (volatile long n = 0;; n++);
}
`,
};

let editor;
beforeAll(async () => {
  editor = await openWorkbench({ files: FILES, settings: { 'hitmap.capture.flags': ['-O1', '-DN=512'] } });
});
afterEach(() => editor.closeAll());
afterAll(() => editor?.close());

async function profile(name) {
  await editor.open(name);
  await editor.command('Hitmap: Profile This File');
}

const runsOf = (name) => readFileSync(`${editor.folder}/${name}.runs`, 'utf8').length;
const button = (name) => editor.panel.getByRole('button', { name, exact: true });
const lens = (name, hasText) => editor.editor(name).locator('.codelens-decoration', { hasText }).first();

test('the hot line has its annotation and its link, and saving the config never runs the program', async () => {
  await profile('columns.c');
  await expect
    .poll(() => editor.annotation('columns.c', HOT))
    .toMatch(/cycles lost \(9\d.*%\) · 100% miss · \w+ in grid · 262K accesses$/);
  await lens('columns.c', /cycles lost \(9\d.*%\)/).waitFor();
  await button(`columns.c:${HOT}`).first().click();
  await editor.page.locator('.statusbar').getByText(`Ln ${HOT},`).waitFor();
  await editor.editor('columns.c').getByText('sum').nth(1).hover();
  await editor.page.locator('.monaco-hover').getByText('was evicted by').first().waitFor();
  await editor.showTab('Sets');
  await editor.panel.getByText('This tab covers').waitFor();
  await editor.showTab('Overview');

  // Only the first of the 16 ints in a line then misses.
  await editor.focus('columns.c');
  await editor.open('columns.hitmap.yaml');
  await editor.replaceLine('columns.hitmap.yaml', 4, 'caches: { L1D: { size: 2 MiB } }');
  await editor.save();
  await editor.open('columns.c');
  await expect.poll(() => editor.annotation('columns.c', HOT)).toMatch(/→ .* 6\.[23]% miss · cold in grid/);

  await editor.replaceLine('columns.c', 1, '// Two lines.\n#include <stdio.h>');
  await editor.save();
  await expect.poll(() => editor.annotation('columns.c', HOT + 1)).toMatch(/cold in grid .* stale$/);
  await editor.panel.getByText('columns.c has changed since this profile').waitFor();
  expect(runsOf('columns')).toBe(1);

  await button('Run').click();
  await lens('columns.c', /no change/).waitFor();
  await button('Time natively').click();
  await expect.poll(() => editor.figure('Measured time')).toMatch(/^[\d.]+ [µm]?s$/);
  expect(runsOf('columns')).toBe(3);
});

test('Run profiles the edited source and shows what it saved, also after a reload', async () => {
  await profile('loop.c');
  await expect.poll(() => editor.annotation('loop.c', HOT)).toContain('100% miss');
  // A reload brings the session back through its panel.
  await button(`loop.c:${HOT}`).first().waitFor();
  await editor.reload();
  await expect.poll(() => editor.annotation('loop.c', HOT)).toMatch(/100% miss.*accesses$/);

  // The recording went with the window.
  await editor.open('loop.hitmap.yaml');
  await editor.replaceLine('loop.hitmap.yaml', 4, 'caches: { L1D: { ways: 4 } }');
  await editor.save();
  await editor.panel.getByText('loop.hitmap.yaml has changed since this profile').waitFor();
  expect(runsOf('loop')).toBe(1);

  await editor.open('loop.c');
  await editor.replaceLine('loop.c', HOT, '// By rows.\nsum += grid[j][i];');
  // An edit makes VS Code replace its lenses, and a click on one is lost meanwhile.
  await lens('loop.c', 'Profile Again').waitFor();
  await button('Run').click();
  await expect.poll(() => editor.annotation('loop.c', HOT + 1)).toMatch(/→ .* 6\.[23]% miss.*accesses$/);
  await editor.panel
    .getByRole('row', { name: `loop.c:${HOT + 1}` })
    .getByText('↓')
    .waitFor();
  expect(runsOf('loop')).toBe(2);
});

test('the Data card says how much of a struct is used', async () => {
  await profile('structs.c');
  const card = editor.panel.getByRole('region', { name: 'Data' });
  await card.getByText(/reads only mass: 8 bytes of every 64 in particle/).waitFor();
  await editor.page.locator('.part.panel').getByText('total = 110').waitFor();
});

test('threads become cores, with no change to the config', async () => {
  await profile('threads.c');
  const hot = lineOf(FILES['threads.c'], 'count++');
  await expect.poll(() => editor.annotation('threads.c', hot)).toContain('false sharing in tally');
  await editor.showTab('Sharing');
  await editor.panel.getByText('changed hands').first().waitFor();
  expect(readFileSync(`${editor.folder}/threads.hitmap.yaml`, 'utf8')).not.toContain('cores');
});

test('each compile error is in Problems until a build succeeds', async () => {
  await profile('broken.c');
  const status = editor.page.locator('.statusbar');
  await button('broken.c:3:14').waitFor();
  await status.getByRole('button', { name: 'Errors: 2' }).waitFor();
  await editor.replaceLine('broken.c', 2, 'int a = 0, second = 0;');
  await button('Run').click();
  await editor.panel.getByRole('region', { name: 'Top lines' }).waitFor();
  await status.getByRole('button', { name: 'No Problems' }).waitFor();
});

test('a long run shows its progress, and Cancel ends the program', async () => {
  await profile('endless.c');
  await editor.panel.getByText(/Running.*accesses/).waitFor();
  const pidFile = `${editor.folder}/endless.pid`;
  await expect.poll(() => existsSync(pidFile) && readFileSync(pidFile, 'utf8')).toMatch(/\d/);
  await button('Cancel').click();
  await editor.panel.getByText('The run was cancelled').waitFor();
  await expect.poll(() => existsSync(`/proc/${readFileSync(pidFile, 'utf8')}`)).toBe(false);
});
