import type { Report, SourceLineReport } from '../../../report/report';

/** `i < 3;` or `0..3 {` */
const LITERAL_BOUND = /\bfor\b[^;{]*(?:;\s*\w+\s*<=?\s*(\d+)\s*;|\.\.=?(\d+)\s*\{)/;

/**
 * `the loops at lines 9 and 10`: the two that walk an array of so many `rows` by columns. A short loop inside them may have
 * been unrolled away. Its first line then has no code, or a bound that is too small for it to be the one that walks.
 */
export function nameLoops({ source }: Report, hot: SourceLineReport, rows: number): string {
  const loops = hot.loops ?? [];
  const isUnrolled = (start: number) => {
    const head = source?.lines.find(({ file, line }) => file === hot.file && line === start);
    if (!head) return hot.fetches > 0;
    const [, ofC, ofRust] = (LITERAL_BOUND.exec(head.text) ?? []) as (string | undefined)[];
    return 2 * Number(ofC ?? ofRust ?? Infinity) < rows;
  };
  const isOnOneLine = loops.length > 1 && loops[0] === loops[1];
  const left = loops.length > 2 && !isOnOneLine && isUnrolled(loops[0]) ? loops.slice(1) : loops;
  const [inner, outer] = left;
  if (left.length === 0) return `the two loops around line ${hot.line}`;
  if (left.length === 1) return `the loop at line ${inner} and the loop that runs it`;
  return inner === outer ? `the two loops at line ${inner}` : `the loops at lines ${outer} and ${inner}`;
}
