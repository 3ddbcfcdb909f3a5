// Which variable a clause of source gives a new block to.
import type { Clause } from './source-clauses';

export interface Receiver {
  /** The last name in the path. */
  name: string;
  /** As `grid->rows[i]`, or `*out`. */
  path: string;
  /** Whether it is given the call's value. If not, it is an object that takes memory for itself. */
  isAssigned: boolean;
}

const INDEX = String.raw`\[(?:[^[\]]|\[[^[\]]*\])*\]`;
const PATH = String.raw`(?:\(\*\w+\)|\b[A-Za-z_]\w*)(?:\s*${INDEX}|(?:\.|->)\w+)*`;
const GROWS = String.raw`(?:\.|->)(?:(?:try_)?(?:push|emplace|insert|reserve|resize|extend)\w*|assign|append|entry|rehash|reset)\s*\(`;

/** `rows.resize(n)` */
const GROWN = new RegExp(`(${PATH})\\s*${GROWS}`, 'g');
const INSERTED = new RegExp(String.raw`inserter\(\s*(${PATH})`);
/** `posix_memalign(&rows, …)` */
const PASSED = new RegExp(String.raw`[(,]\s*(?:\([\w\s*]+\)\s*|\w+_cast<[^>]*>\()?&\s*(?!mut\b)(${PATH})`);
/** `let mut rows: Vec<u8> =`, and `rows: …` in a struct's literal. */
const BOUND = /^\s*(?:let\s+(?:mut\s+)?(\w+)\s*(?::[^=]*)?=|(\w+):\s)/;
const ASSIGNED = new RegExp(String.raw`((?:(?<=^\s*|\()\*+|(?<!\))\.)?${PATH})\s*=(?![=>])`, 'g');
/** `vector<int> rows(n)` */
const DECLARED =
  /^\s*(?!(?:return|new|else|throw|delete)\b)\w[\w:\s*&]*?(?:<.*>[\w:\s*&]*?)?(?<=[\s*&>])(\w+)\s*(?:[({[]|$)/;
/** `counts[key]++` and `table.add(key)` */
const USED = new RegExp(
  String.raw`(?<!\bnew\s+|[.>])(?!\w+\s*\()(${PATH}?)(?:(?<=\])|(?:\.|->)(?!(?:size|len|c_str)\b)\w+\(|\s*\+=)`,
  'g',
);

function receiver(path: string, isAssigned: boolean): Receiver {
  const names = path.replace(new RegExp(INDEX, 'g'), '').match(/[A-Za-z_]\w*/g);
  return { name: names?.at(-1) ?? path, path, isAssigned };
}

/** The last match that starts before the call, or else the first. */
function nearest(text: string, pattern: RegExp, at: number): RegExpExecArray | undefined {
  const matches = [...text.matchAll(pattern)];
  return matches.findLast(({ index }) => index <= at) ?? matches.at(0);
}

/** `i = 0` and `n = sizeof(T)` do not. */
export const mayAllocate = ({ text }: Clause): boolean => /\bnew\b|(?<!sizeof\s*)[({[]/.test(text);

/** Of a clause that is one call: those of its arguments that are paths. */
export function argumentsIn({ text }: Clause): Receiver[] {
  const list = /^\s*\w+\s*(\(.*\))\s*$/.exec(text)?.[1] ?? '';
  return Array.from(list.matchAll(new RegExp(String.raw`[(,]\s*(${PATH})\s*(?=[,)])`, 'g')), ([, path]) =>
    receiver(path, true),
  );
}

export function passedIn({ text }: Clause): Receiver | undefined {
  const path = PASSED.exec(text)?.[1];
  return path === undefined ? undefined : receiver(path, true);
}

/** `isDirect` says that the call gives back the block itself, as `malloc` does and `push_back` does not. */
export function receiverIn(clause: Clause, isDirect: boolean): Receiver | undefined {
  const { text, at, isDeclarator } = clause;
  if (/posix_memalign|asprintf/.test(text)) return passedIn(clause);
  const inserted = INSERTED.exec(text);
  if (inserted && !isDirect) return receiver(inserted[1], false);
  const [grown, bound, assigned] = [nearest(text, GROWN, at), BOUND.exec(text), nearest(text, ASSIGNED, at)];
  const target = bound ?? assigned;
  if (grown && !(isDirect && target)) return receiver(grown[1], false);
  if (target) {
    const value = text.slice(target.index + target[0].length);
    // In `n = counts[key]` it is the map that grows.
    const indexed = isDirect || /\bnew\b|[\w>!]\s*[({]|!\[/.test(value) ? undefined : nearest(text, USED, at);
    return indexed ? receiver(indexed[1], false) : receiver(bound?.at(2) ?? target[1], true);
  }
  const declared = (isDeclarator ? /^\s*(\w+)\s*[({]/ : DECLARED).exec(text);
  if (declared) return receiver(declared[1], false);
  const used = /^\s*return\b/.test(text) && isDirect ? undefined : nearest(text, USED, at);
  return used && receiver(used[1], false);
}
