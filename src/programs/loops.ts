// Finds the loops of C, C++ and Rust from their tokens alone. Macros are not expanded, so their loops are not seen.

interface Token {
  text: string;
  line: number;
  /** Of a bracket that opens, the index of the one that closes it. */
  closedAt?: number;
  /** The branch of an `#if` that it is in. */
  branch?: Branch;
}

interface Branch {
  /** The line of the `#else` or `#elif` that ends it. */
  elseAt?: number;
}

interface Loop {
  first: number;
  last: number;
  firstLine: number;
  lastLine: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))/;
const DIRECTIVE = /^[ \t]*#[ \t]*(?<directive>\w+)(?:\\\n|\/\*[^]*?\*\/|.)*/;
const RAW_STRING = /(?:u8|[uUL])?R"(?<tag>[^\s()]{0,16})\([^]*?\)\k<tag>"|[bc]?r(?<hashes>#*)"[^]*?"\k<hashes>/;
/** A quote that does not soon close starts a lifetime or a label. */
const QUOTED = /"(?:\\[^]|[^"\\])*"|'(?:\\.[^'\n]{0,9}|[^'\\\n])'/;
const WORD = /\d(?:'?\w)*|\w+|\S/;
const TOKEN = new RegExp([COMMENT, DIRECTIVE, RAW_STRING, QUOTED, WORD].map(({ source }) => source).join('|'), 'gm');
const OPENERS: Partial<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
/** Statements nested deeper than this without braces are not followed. */
const DEEPEST = 200;

/** None if the brackets do not match, as when both branches of an `#if` open one. */
function tokensOf(lines: string[]): Token[] {
  const source = lines.join('\n').replaceAll('\r', ' ');
  const tokens: Token[] = [];
  const open: Token[] = [];
  const branches: Branch[] = [];
  let [line, lineEnd] = [1, lines[0]?.length ?? 0];
  for (const { 0: text, index, groups } of source.matchAll(TOKEN)) {
    while (index > lineEnd) lineEnd += 1 + lines[line++].length;
    const directive = groups?.directive;
    if (directive !== undefined) {
      const ended = /^(el|endif)/.test(directive) ? branches.pop() : undefined;
      if (ended && directive !== 'endif') ended.elseAt = line;
      if (/^(if|el)/.test(directive)) branches.push({});
    } else if (!/^\/[/*]/.test(text)) {
      const token = { text, line, branch: branches.at(-1) };
      if ('([{'.includes(text)) open.push(token);
      if (text.length === 1 && OPENERS[text]) {
        const opener = open.pop();
        if (opener?.text !== OPENERS[text]) return [];
        opener.closedAt = tokens.length;
      }
      tokens.push(token);
    }
  }
  return open.length === 0 ? tokens : [];
}

/** Each method takes the index of a first token, and gives that of the last, or undefined if it is unsure. */
class Statements {
  /** The `while` of each `do`. */
  readonly tails = new Set<number>();

  constructor(private readonly tokens: Token[]) {}

  loopEnd(first: number, depth = 0): number | undefined {
    const [word, next] = [this.text(first), this.text(first + 1)];
    if (word === 'loop') return next === '{' ? this.tokens[first + 1].closedAt : undefined;
    if (word === 'do') return this.doEnd(first, depth);
    if (word !== 'for' && word !== 'while') return undefined;
    const headEnd = next === '(' ? this.tokens[first + 1].closedAt : undefined;
    // Rust's `impl Trait for (A, B)` and `for (a, b) in` have neither of these.
    const isOfC = headEnd && (word === 'while' || this.find(first + 2, [';', ':']) !== undefined);
    if (isOfC && this.text(headEnd + 1) !== 'in') return this.end(headEnd + 1, depth + 1);
    const body = this.find(first + 1, word === 'for' ? ['in', '{', ';'] : ['{', ';']);
    if (body === undefined || this.text(body) !== (word === 'for' ? 'in' : '{')) return undefined;
    return this.plainEnd(body);
  }

  private doEnd(first: number, depth: number): number | undefined {
    const bodyEnd = this.end(first + 1, depth + 1);
    if (bodyEnd === undefined || this.text(bodyEnd + 1) !== 'while') return undefined;
    this.tails.add(bodyEnd + 1);
    return this.plainEnd(bodyEnd + 1);
  }

  private end(first: number, depth: number): number | undefined {
    if (depth > DEEPEST) return undefined;
    const word = this.text(first);
    if (word === 'for' || word === 'while' || word === 'do') return this.loopEnd(first, depth);
    if (word !== 'if') return this.plainEnd(first);
    const headEnd = this.tokens[this.find(first, ['(']) ?? first].closedAt;
    const thenEnd = headEnd && this.end(headEnd + 1, depth + 1);
    return thenEnd && this.text(thenEnd + 1) === 'else' ? this.end(thenEnd + 2, depth + 1) : thenEnd;
  }

  /** Braces end it, since what looks like a call may be a macro that takes a block. */
  private plainEnd(first: number): number | undefined {
    const found = this.find(first, [';', '{']);
    return found === undefined ? undefined : (this.tokens[found].closedAt ?? found);
  }

  /** Passes over what is in brackets, and stops at the end of those that it starts in. */
  private find(first: number, wanted: string[]): number | undefined {
    const { tokens } = this;
    for (let index = first; index < tokens.length; index = (tokens[index].closedAt ?? index) + 1) {
      const { text } = tokens[index];
      if (wanted.includes(text)) return index;
      if (text.length === 1 && OPENERS[text]) break;
    }
    return undefined;
  }

  private text(index: number): string | undefined {
    return this.tokens.at(index)?.text;
  }
}

/** In the order in which they start. */
function loopsOf(tokens: Token[]): Loop[] {
  const statements = new Statements(tokens);
  return tokens.flatMap(({ text, line, branch }, first) => {
    const last = statements.tails.has(first) ? undefined : statements.loopEnd(first);
    if (last === undefined) return [];
    const lastLine = tokens[last].line;
    const runsOnce = text === 'do' && /^(0|false)$/.test(tokens[last - 2].text) && tokens[last - 3].text === '(';
    const isAlternative = lastLine > (branch?.elseAt ?? Infinity);
    return runsOnce || isAlternative ? [] : [{ first, last, firstLine: line, lastLine }];
  });
}

/** Of a longer file, only the function around a line is read. Its last brace is taken to be in the first column. */
const LONGEST_READ_WHOLE = 2000;

/** By the index of the first line that was read. */
const known = new WeakMap<string[], Map<number, Loop[]>>();

function stretchAround(lines: string[], line: number): [number, number] {
  if (lines.length <= LONGEST_READ_WHOLE) return [0, lines.length];
  let [start, end] = [Math.min(line, lines.length) - 1, line];
  while (start > 0 && !lines[start - 1].startsWith('}')) start--;
  while (end < lines.length && !lines[end - 1].startsWith('}')) end++;
  return [start, end];
}

/**
 * The lines, from 1, that start the loops around a line, the innermost first. A loop's own first line is inside it.
 * An array of lines is read only once, so it must not change.
 */
export function loopsAround(lines: string[], line: number): number[] {
  const [start, end] = stretchAround(lines, line);
  const stretches = known.get(lines) ?? new Map<number, Loop[]>();
  const loops = stretches.get(start) ?? loopsOf(tokensOf(lines.slice(start, end)));
  known.set(lines, stretches.set(start, loops));
  const around = loops.filter(({ firstLine, lastLine }) => firstLine <= line - start && line - start <= lastLine);
  // Of two loops that follow each other on the line, neither is around all of it.
  const areNested = (a: Loop, b: Loop) => a.first <= b.last && b.first <= a.last;
  return around
    .filter((loop) => around.every((other) => areNested(loop, other)))
    .map(({ firstLine }) => start + firstLine)
    .reverse();
}
