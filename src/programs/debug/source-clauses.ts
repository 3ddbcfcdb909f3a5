// Finds the part of a statement that a call stands in, in C, C++ or Rust, without parsing the language.

export interface Clause {
  /** Comments and the insides of strings are blank. */
  text: string;
  /** Where the call is in the text, or -1. */
  at: number;
  /** Whether it goes on from a declaration, as `b(n)` does in `vector<int> a(n), b(n)`, or from a constructor's head. */
  isDeclarator: boolean;
  /** Whether its value is its block's, as in Rust. */
  isLast: boolean;
}

const MOST_LINES = 16;
const LONGEST_LINE = 500;
const COMMENT_OR_STRING = /\/\/.*|\/\*.*?(?:\*\/|$)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'/g;

/** Each character keeps its column. */
export function codeOf(line = ''): string {
  const start = line.slice(0, LONGEST_LINE);
  if (/^\s*(#|\*(\s|\/|$))/.test(start)) return '';
  return start.replace(COMMENT_OR_STRING, (found) => (found.startsWith('/') ? '' : '""').padEnd(found.length));
}

/** The commas between template arguments part nothing. */
function withoutTemplateCommas(text: string): string {
  let masked = text;
  for (let before = ''; before !== masked;) {
    before = masked;
    masked = masked.replace(/(?<=[\w:])<[\w\s:,*&'()[\]]*>/g, (found) => '_'.repeat(found.length));
  }
  return masked;
}

function opensBlock(before: string, after: string): boolean {
  return (
    /(^|[)\]|}]|\b(else|do|loop|try|const|noexcept|override|mutable)|=>)\s*$/.test(before) ||
    /^\s*(pub\b|(fn|for|if|while|match|else|impl|struct|class)\b)/.test(before) ||
    // Members that are given by name are clauses of their own.
    /^\s*(\.\w+\s*=|(\w+,\s*)*\w+:\s)/.test(after)
  );
}

/** An open bracket. */
interface Bracket {
  mark: string;
  holdsClauses: boolean;
  /** The clause that goes on after it, if it is a closure's body or a struct's literal. */
  outer?: { start: number; isDeclarator: boolean; at: number };
}

const blanked = (text: string, start: number, end: number) => text.slice(0, start).padEnd(end) + text.slice(end);

export function clausesIn(code: string, column = -1): Clause[] {
  const masked = withoutTemplateCommas(code);
  const clauses: Clause[] = [];
  const open: Bracket[] = [];
  let [text, start, isDeclarator, isFound] = [code, 0, false, false];
  function end(at: number, mark: string): void {
    const clause = { text: text.slice(start, at), at: -1, isDeclarator, isLast: mark === '}' };
    if (clause.text.trim()) {
      if (!isFound && column >= start && column <= at) [clause.at, isFound] = [column - start, true];
      clauses.push(clause);
    }
    [start, isDeclarator] = [at + 1, mark === ',' || mark === ':'];
  }
  for (const { 0: mark, index: at } of masked.matchAll(/[()[\]{},;]|(?<!:):(?!:)/g)) {
    const before = masked.slice(start, at);
    const isInside = open.at(-1)?.holdsClauses === false;
    if ('([{'.includes(mark)) {
      const holdsClauses =
        mark === '{' ? opensBlock(before, masked.slice(at + 1)) : mark === '(' && /\b(for|if|while)\s*$/.test(before);
      const isValue = holdsClauses && mark === '{' && (isInside || /^\s*let\b|\w\s*=\s*(\[[^\]]*\]|$)/.test(before));
      open.push({ mark, holdsClauses, outer: isValue ? { start, isDeclarator, at } : undefined });
      if (isValue) [start, isDeclarator] = [at + 1, false];
      else if (holdsClauses) end(at, mark);
    } else if (')]}'.includes(mark)) {
      const outer = open.pop()?.outer;
      if (!isInside) end(at, mark);
      if (outer) [text, start, isDeclarator] = [blanked(text, outer.at + 1, at), outer.start, outer.isDeclarator];
    } else if (mark === ';') {
      if (open.at(-1)?.mark !== '[') end(at, mark);
    } else if (!isInside && (mark === ',' || /^[^?]*(^|\)|noexcept)\s*$/.test(before))) end(at, mark);
  }
  end(text.length, ';');
  // A closure's body may end on a later line.
  for (const { outer } of open)
    if (outer)
      clauses.push({
        ...outer,
        text: text.slice(outer.start, outer.at),
        at: isFound || column < outer.start ? -1 : column - outer.start,
        isLast: false,
      });
  return clauses;
}

const isWithinCall = (text: string) => text.split(')').length > text.split('(').length;

/** The clause at this column, or else all those of the statement. Both numbers count from 1. */
export function clausesAt(lines: string[], line: number, column: number): Clause[] {
  if (line > lines.length) return [];
  let [text, at] = [codeOf(lines[line - 1]), column - 1];
  for (let above = line - 2; above >= Math.max(0, line - MOST_LINES); above--) {
    const code = codeOf(lines[above]);
    if (/(^|[;{}]|^\s*\w+:)\s*$/.test(code) && !isWithinCall(text)) break;
    [text, at] = [`${code} ${text}`, at + code.length + 1];
  }
  for (let below = line; below < line + MOST_LINES && !/[;{}]\s*$/.test(text); below++)
    text += ` ${codeOf(lines[below])}`;
  const clauses = clausesIn(text, column > 0 ? at : -1);
  const here = clauses.filter((clause) => clause.at >= 0);
  return here.length > 0 ? here : clauses;
}

/** The code from a line to the end of its function, which starts at `first` if that is known. */
export function restOfFunction(lines: string[], first: number, line: number): string {
  const isKnown = first > 0 && first <= line;
  let [rest, depth] = ['', 0];
  for (let at = isKnown ? first : line; at <= Math.min(lines.length, line + 200); at++) {
    const code = codeOf(lines[at - 1]);
    if (at >= line) rest += `${code}\n`;
    depth += code.split('{').length - code.split('}').length;
    if (at >= line && (code.startsWith('}') || (isKnown && depth <= 0 && code.includes('}')))) break;
  }
  return rest;
}
