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

/** Each with its address and its size, from `nm`. */
export const functionsOf = (program) =>
  Array.from(run('nm', ['-S', program]).matchAll(/^(\w+) (\w+) [tTW] (.*)/gm), ([, address, size, name]) => ({
    name,
    address: parseInt(address, 16),
    size: parseInt(size, 16),
  }));

/** Addresses that are spread over all of its functions. */
export function addressesIn(program, most) {
  const all = functionsOf(program).flatMap(({ address, size }) =>
    Array.from({ length: size }, (_, at) => address + at),
  );
  const step = Math.ceil(all.length / most);
  return all.filter((_, index) => index % step === 0);
}
