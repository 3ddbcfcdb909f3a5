import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { folderWith } from './command-line.mjs';

export const exampleText = (name) => readFileSync(`examples/programs/${name}.c`, 'utf8');

export const lineOf = (text, code) => text.split('\n').findIndex((line) => line.includes(code)) + 1;

export const CAPTURE = ['capture', '-o', 'out.trace', '--json'];

/** Profiles one file, which must succeed. */
export function profile(name, text, ...options) {
  const folder = folderWith({ [name]: text });
  const { status, stdout, stderr } = folder.hitmap([...CAPTURE, name, ...options]);
  expect(status, stderr).toBe(0);
  return { ...folder, report: JSON.parse(stdout), stderr };
}
