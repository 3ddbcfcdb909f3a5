import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { lineOf } from './capture.mjs';
import { folderWith } from './command-line.mjs';

/** A folder with `files`, in which programs are built and profiled. */
export function project(files) {
  const folder = folderWith(files);
  const run = (command) =>
    execFileSync('sh', ['-c', command], { cwd: folder.pathOf('.'), encoding: 'utf8', stdio: 'pipe' });

  /** It must succeed. `at` finds the line that has some code. */
  function profile(args, input, env) {
    const words = Array.isArray(args) ? args : args.split(' ');
    const { status, stdout, stderr } = folder.hitmap(['profile', '--json', '--no-findings', ...words], input, env);
    expect(status, stderr).toBe(0);
    const report = JSON.parse(stdout);
    function at(code) {
      const name = Object.keys(files).find((each) => files[each].includes(code));
      return report.source.lines.find(
        ({ file, line }) => file === folder.pathOf(name) && line === lineOf(files[name], code),
      );
    }
    return { report, stderr, at };
  }
  return { ...folder, run, profile };
}

export const profileSource = (name, text, ...options) =>
  project({ [name]: text }).profile(['--flags=-O2 -w', name, ...options]);
