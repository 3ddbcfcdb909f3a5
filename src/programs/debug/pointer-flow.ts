// Follows a new block through the text of a function, to see whether it leaves for the caller.
import { type Clause, clausesIn } from './source-clauses';

export interface Exit {
  /** As the function's value, or through a parameter as in `*out = block`. */
  by: 'value' | 'parameter';
  /** Whether the pointer may have been moved, past a header or to a boundary. */
  isMoved: boolean;
  /** Whether the function also stores it where it outlasts the call. */
  isKept?: boolean;
}

export interface Names {
  isParameter: (name: string) => boolean;
  isLocal: (name: string) => boolean;
}

const CAST = /\((?:[\w\s:<>]+\*[\s*]*|u?intptr_t|size_t)\)|\w+_cast<[^()]*>|\bas \*\w+ \w+/g;

export const isReturned = ({ text, isLast }: Clause): boolean => /^\s*return\b/.test(text) || isLast;

/** Whether the value is one of these pointers, perhaps cast or moved, and not something that it points to. */
function carries(value: string, names: Set<string>): boolean {
  const plain = value.replace(CAST, '');
  return [...plain.matchAll(/(?<![\w.*]|->)(&?)\s*\b(\w+)\b(?!\s*(?:->|\.|\(|[!=]=|\?))(\s*\[)?/g)].some(
    (use) => names.has(use[2]) && (use[1] !== '' || use.at(3) === undefined),
  );
}

const hasArithmetic = (value: string) => /[+&|]|-(?!>)|align/i.test(value.replace(CAST, ''));

/** `rest` is the function's code from where `name` is given the block. */
export function exitOf(name: string, rest: string, { isParameter, isLocal }: Names): Exit | undefined {
  const names = new Set([name]);
  let [isMoved, isKept] = [false, false];
  for (const clause of clausesIn(rest.replaceAll('\n', ' '))) {
    const { text } = clause;
    if (isReturned(clause) && carries(text, names))
      return { by: 'value', isMoved: isMoved || hasArithmetic(text), isKept };
    const [, stepped = ''] = /^\s*(\w+)\s*(?:\+\+|[-+]=)/.exec(text) ?? /^\s*\+\+(\w+)\s*$/.exec(text) ?? [];
    isMoved ||= names.has(stepped);
    const [, before = '', target = '', value = ''] = /^([^=]*?)(\w+|\])\s*=(?!=)(.*)$/.exec(text) ?? [];
    if (!carries(value, names)) continue;
    if (before.trim() === '*' && isParameter(target))
      return { by: 'parameter', isMoved: isMoved || hasArithmetic(value), isKept };
    if (/[.[]|->|^\s*\*/.test(before) || !isLocal(target)) isKept ||= !names.has(/\w+/.exec(before)?.[0] ?? '');
    else {
      names.add(target);
      isMoved ||= hasArithmetic(value);
    }
  }
  return undefined;
}
