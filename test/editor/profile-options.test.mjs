// @module-tag workbench
// @module-tag gcc
// @module-tag valgrind
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openWorkbench } from './support/workbench.mjs';

/** It writes how it was started to `seen`, in the folder that it runs in. */
const ECHO = `#include <stdio.h>
#include <stdlib.h>
volatile char data[1 << 20];
int main(int count, char **args) {
  for (int i = 0; i < 1 << 20; i += 64) data[i]++;
  FILE *seen = fopen("seen", "w");
  fprintf(seen, "v1");
  for (int i = 1; i < count; i++) fprintf(seen, "|%s", args[i]);
  char line[80] = "";
  fprintf(seen, "|%s|%s", getenv("MODE") ?: "", fgets(line, sizeof line, stdin) ?: "");
}
`;
const HOT = 5;

const FILES = {
  'echo.c': ECHO,
  'src/app.c': ECHO,
  'src/tool.c': ECHO,
  'data/input.txt': 'from the file',
  '.env': 'MODE=from-env-file\n',
  '.vscode/tasks.json': JSON.stringify({
    version: '2.0.0',
    tasks: [
      { label: 'make app', type: 'process', command: 'gcc', args: ['-O1', '-g', 'src/app.c', '-o', 'build/app'] },
    ],
  }),
  '.vscode/launch.json': JSON.stringify({
    configurations: [
      {
        name: 'Debug app',
        type: 'cppdbg',
        request: 'launch',
        program: '${workspaceFolder}/build/app',
        args: ['${workspaceFolderBasename}', '<', 'input.txt'],
        cwd: '${workspaceFolder}/data',
        envFile: '${workspaceFolder}/.env',
        preLaunchTask: 'make app',
      },
    ],
  }),
};

let editor;
const seenFile = () => `${editor.folder}/data/seen`;
const seen = () => existsSync(seenFile()) && readFileSync(seenFile(), 'utf8');

beforeAll(async () => {
  editor = await openWorkbench({ files: FILES, settings: { 'hitmap.capture.runOnSave': true } });
  mkdirSync(`${editor.folder}/build`);
});
afterEach(async () => {
  await editor.closeAll();
  rmSync(seenFile(), { force: true });
});
afterAll(() => editor?.close());

const title = (text) => editor.page.locator('.quick-input-title', { hasText: text }).waitFor();

async function setOption(program, name, text) {
  await title(`Profile ${program}`);
  await editor.choose(name);
  await title(name);
  await editor.input.fill(text);
  await editor.input.press('Enter');
  await title(`Profile ${program}`);
}

test('a program keeps its arguments, input, environment and folder, and a save may run it', async () => {
  await editor.open('echo.c');
  await editor.command('Hitmap: Profile With Options');
  await setOption('echo.c', 'Arguments', `'two words' $HOME`);
  await setOption('echo.c', 'Standard input', 'input.txt');
  await setOption('echo.c', 'Environment', 'MODE=fast');
  await setOption('echo.c', 'Folder', 'data');
  await editor.choose(/^\s*Profile/);
  await expect.poll(() => editor.annotation('echo.c', HOT)).toContain('cold in data');
  expect(seen()).toBe('v1|two words|$HOME|fast|from the file');

  await editor.replaceLine('echo.c', 7, 'fprintf(seen, "v2");');
  await editor.save();
  await expect.poll(seen).toBe('v2|two words|$HOME|fast|from the file');
});

test('a launch configuration gives the executable, its options and the task that builds it', async () => {
  await editor.open('src/app.c');
  await editor.command('Hitmap: Profile a Launch Configuration');
  await title('Profile a Launch Configuration');
  await editor.choose('Debug app');
  await expect.poll(() => editor.annotation('app.c', HOT)).toMatch(/cold in data.*accesses$/);
  expect(seen()).toBe('v1|work|from-env-file|from the file');

  await editor.replaceLine('app.c', 7, 'fprintf(seen, "v2")');
  await editor.save();
  await editor.panel.getByText('The task "make app" failed').waitFor();
  await editor.replaceLine('app.c', 7, 'fprintf(seen, "v2");');
  await editor.panel.getByRole('button', { name: 'Run', exact: true }).click();
  await expect.poll(seen).toBe('v2|work|from-env-file|from the file');
});

test('an executable with no build task is said to be older than its source', async () => {
  const build = () => execFileSync('gcc', ['-O1', '-g', 'src/tool.c', '-o', 'build/tool'], { cwd: editor.folder });
  const run = () => editor.panel.getByRole('button', { name: 'Run', exact: true }).click();
  build();
  await editor.open('src/tool.c');
  await editor.command('Hitmap: Profile an Executable');
  await editor.openPath(`${editor.folder}/build/tool`);
  await expect.poll(() => editor.annotation('tool.c', HOT)).toMatch(/cold in data.*accesses$/);

  await editor.replaceLine('tool.c', HOT, 'for (int i = 0; i < 1 << 18; i += 64) data[i]++;');
  await run();
  await editor.panel.getByText('tool.c is newer than tool').waitFor();
  await expect.poll(() => editor.annotation('tool.c', HOT)).toMatch(/stale$/);

  build();
  await run();
  await expect.poll(() => editor.annotation('tool.c', HOT)).toMatch(/→ .*accesses$/);
});
