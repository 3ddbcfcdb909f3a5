import { placeOf, type Problem } from '../../base/problem';
import { printable } from '../../base/words';

const EXCERPT_WIDTH = 100;

/** `file:line:column: error: message`, then the line with its token underlined. */
export function formatProblem(problem: Problem): string {
  const { severity, message, span, excerpt } = problem;
  const heading = printable(`${placeOf(problem) || 'hitmap'}: ${severity}: ${message}`);
  if (!span || !excerpt) return `${heading}\n`;
  const start = Math.max(0, span.column - 1 - EXCERPT_WIDTH / 2);
  const underline = '^'.repeat(Math.min(span.endColumn - span.column, EXCERPT_WIDTH / 2));
  const shown = printable(excerpt.slice(start, start + EXCERPT_WIDTH));
  return `${heading}\n    ${shown}\n    ${' '.repeat(span.column - 1 - start)}${underline}\n`;
}
