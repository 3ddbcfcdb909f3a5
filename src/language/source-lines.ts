// The figures of a recorded program, on its source as that is now.
import { shownSource } from '../trace/records';

/** A line that has moved further than this is not looked for. */
const FARTHEST_MOVE = 500;

/**
 * For each recorded line, where its text is now, from 0, or undefined if it is gone. A line is first looked for as far
 * from its place as the one above it has moved, so lines that read alike keep their order.
 */
export function findLines(recorded: { line: number; text: string }[], current: string[]): (number | undefined)[] {
  const found = Array<number | undefined>(recorded.length).fill(undefined);
  let [shift, last] = [0, -1];
  for (const [index, { line, text }] of [...recorded.entries()].sort(([, a], [, b]) => a.line - b.line)) {
    // The source could not be read when it was recorded.
    const isThere = (at: number) =>
      at > last && at < current.length && (text === '' || shownSource(current[at]) === text);
    for (let distance = 0; distance <= FARTHEST_MOVE && found[index] === undefined; distance++)
      found[index] = [line - 1 + shift + distance, line - 1 + shift - distance].find(isThere);
    const at = found[index];
    if (at !== undefined) [shift, last] = [at - (line - 1), at];
  }
  return found;
}

function headAbove(name: string, first: number, current: string[]): number | undefined {
  const word = /\w+(?=\W*$)/.exec(name)?.[0];
  const head = new RegExp(String.raw`^(?!\s*(//|/?\*|return\b))[^=;(]*\b${word ?? ''}\s*(<[^(;]*>\s*)?\([^;]*($|\{)`);
  for (let at = first; word && at >= Math.max(0, first - FARTHEST_MOVE); at--)
    if (head.test(current[at].slice(0, 500))) return at;
  return undefined;
}

/** The line, from 0, that opens a function whose first access is on `first`. */
export const headOf = (name: string, first: number, current: string[]): number =>
  headAbove(name, first, current) ?? first;

/** The same from all its lines, the costliest first. An optimiser may give it a line of a function that it inlined. */
export const headAmong = (name: string, lines: number[], current: string[]): number =>
  headAbove(name, lines[0], current) ?? headOf(name, Math.min(...lines), current);
