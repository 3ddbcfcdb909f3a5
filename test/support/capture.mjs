import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { folderWith } from './command-line.mjs';

export const exampleText = (name) => readFileSync(`examples/programs/${name}.c`, 'utf8');

export const lineOf = (text, code) => text.split('\n').findIndex((line) => line.includes(code)) + 1;

export const CAPTURE = ['capture', '-o', 'out.trace', '--json', '--recorder'];

const BLIND_SPOTS = /out\.trace:\S* warning: These figures are from the compiled-in recorder.*\n/;

/** Captures one file with the compiled-in recorder, which must succeed, and say what it cannot see. */
export function profile(name, text, ...options) {
  const folder = folderWith({ [name]: text });
  const { status, stdout, stderr } = folder.hitmap([...CAPTURE, name, ...options]);
  expect(status, stderr).toBe(0);
  const report = JSON.parse(stdout);
  expect(report.warnings[0]).toContain('It cannot see');
  return { ...folder, report, stderr: stderr.replace(BLIND_SPOTS, '') };
}
