import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'hitmap-debug-')));
afterAll(() => rmSync(folder, { recursive: true }));

export const sourceOf = (name) => path.join(import.meta.dirname, 'programs', name);

export const run = (program, args, options) =>
  execFileSync(program, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe', ...options });

const built = new Map();

/** `command` is a compiler, its flags and the name of one of the programs. */
export function build(command) {
  if (!built.has(command)) {
    const [compiler, ...rest] = command.split(' ');
    const output = path.join(folder, `program-${built.size}`);
    run(compiler, ['-g', ...rest.slice(0, -1), sourceOf(rest.at(-1)), '-o', output]);
    built.set(command, output);
  }
  return built.get(command);
}

/** The tags of a test that runs this command. */
export const needsOf = (command, ...others) => ({
  tags: [command.split(' ')[0].replace('clang++', 'clang'), ...others],
});
