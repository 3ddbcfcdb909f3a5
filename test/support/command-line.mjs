import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export const BIN = path.resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.hitmap);

/** A folder with `files` in it, and the built command line to run there. */
export function folderWith(files) {
  const cwd = mkdtempSync(path.join(os.tmpdir(), 'hitmap-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    writeFileSync(path.join(cwd, name), content);
  }
  return {
    hitmap: (args, input, env) =>
      spawnSync(process.execPath, [BIN, ...(Array.isArray(args) ? args : args.split(' '))], {
        cwd,
        input,
        env: { ...process.env, ...env },
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    pathOf: (name) => path.join(cwd, name),
    read: (name) => readFileSync(path.join(cwd, name), 'utf8'),
    list: () => readdirSync(cwd).sort(),
  };
}
