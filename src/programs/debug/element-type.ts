// Evidence of what a heap block holds. A wrong field name is worse than none, so each rule gives up when in doubt.
import type { Step } from './allocation-steps';
import { Tag } from './dwarf-codes';
import type { DetailedFrame } from './elf-object';
import type { Entry } from './entry';
import { classOf, targetOf, typeNamed, typeOfPath } from './lookup';
import { scopesOf } from './names';
import { isReturned } from './pointer-flow';
import type { StructLayout } from './program-object';

import { type Clause, codeOf } from './source-clauses';
import { isOpenEnded, layoutOf } from './struct-layout';
import { bare, sizeOf, typeParametersOf } from './types';

export interface Evidence {
  type: Entry | undefined;
  /** Whether the block may hold more than one. */
  isArray: boolean;
  /** If the size that was asked for is the type's. */
  isMeasured?: true;
}

const SIZEOF = /\bsizeof\s*(?:\(((?:[^()]|\([^()]*\))*)\)|(\*?\s*[\w.[\]]+(?:->[\w.[\]]+)*))/g;
const NEW = /\bnew\b\s*(?:\(\s*std::\w+[^()]*(?:\([^()]*\))?\)\s*)?((?:struct\s+)?[\w:]+(?:<.*>)?)\s*(\*|\[)?/g;
const CAST = /\(([\w\s:]+)\*\s*\)\s*\w+\s*\(|_cast<([^()*]+)\*\s*>/;

export function layoutFor(evidence: Evidence | undefined, size: number): StructLayout | undefined {
  const { type, isArray = false } = evidence ?? {};
  const layout = layoutOf(type);
  if (!layout || size === 0 || size % layout.size !== 0) return undefined;
  return size === sizeOf(type) || (isArray && !isOpenEnded(type)) ? layout : undefined;
}

const firstParameter = (template: Entry | undefined) => template && typeParametersOf(template).at(0)?.type;

/** The `T` of a library function that allocates nothing but `T`s. */
function allocatedBy({ scope, function: name }: DetailedFrame): Entry | undefined {
  if (!scope) return undefined;
  if (scope.unit.isRust) {
    const module = scopesOf(scope).at(1)?.name;
    const isTyped = module === 'raw_vec' ? name.startsWith('RawVec::') : module === 'boxed' && /::new\w*$/.test(name);
    return isTyped ? firstParameter(scope) : undefined;
  }
  if (/^((_*new_)?allocator::allocate|_Vector_base::_M_allocate)$/.test(name)) return firstParameter(classOf(scope));
  return /^make_unique(_for_overwrite)?$/.test(name) ? firstParameter(scope) : undefined;
}

/** From the library's frames between the allocator and the user's code, the innermost first. */
export function evidenceInLibrary(frames: DetailedFrame[]): Evidence | undefined {
  for (const [at, frame] of frames.entries()) {
    // The compiler makes one function of those for types of one size, so the caller knows better.
    const type = frame.function === 'RawVec::grow_one' ? firstParameter(frames.at(at + 1)?.scope) : allocatedBy(frame);
    if (!type) continue;
    // What `make_unique` calls is the constructor, which allocates other things.
    if (frame.function.startsWith('make_unique') && frames.slice(0, at).some(({ line }) => line > 0))
      return { type: undefined, isArray: false };
    const isRival = (other: Entry | undefined) =>
      other && sizeOf(other) === sizeOf(type) && bare(other)?.name !== bare(type)?.name && layoutOf(other);
    const outer = frames.slice(at + 1).flatMap(({ scope }) => (scope ? [scope, classOf(scope)] : []));
    const isDoubtful = outer.some((each) => isRival(firstParameter(each)));
    const isOne = /^(make_unique|Box::new$)/.test(frame.function) && bare(type)?.tag !== Tag.Array;
    return { type: isDoubtful ? undefined : type, isArray: !isOne };
  }
  return undefined;
}

/** Puts in what a variable such as `bytes` was last set to, if that has a `sizeof`. */
function withSizes(text: string, lines: string[], line: number): string {
  if (text.includes('sizeof')) return text;
  const above = lines
    .slice(Math.max(0, line - 16), line - 1)
    .map(codeOf)
    .join(' ');
  return text.replace(/(?<=[(,]\s*)\w+(?=\s*[),])/g, (name) => {
    const last = [...above.matchAll(new RegExp(String.raw`\b${name}\s*([-+*]?)=(?!=)([^;]*);`, 'g'))].at(-1);
    return last?.[1] === '' && last[2].includes('sizeof') && !above.slice(last.index).includes('}') ? last[2] : name;
  });
}

/** Whether the size is a product. With a sum, the block is a header and something else. */
function isProduct(text: string): boolean {
  let call = text.slice(text.indexOf('=') + 1).replace(SIZEOF, '§');
  // A sum within the count, as in `(n + 1) * sizeof(T)`, is of no matter.
  for (let before = ''; before !== call;) [before, call] = [call, call.replace(/\([^()§]*\)|\((§)\)/g, '$1')];
  const argument = /[^(,]*§[^),]*/.exec(call)?.[0] ?? '';
  if (/\+|-(?!>)/.test(call.replace(/[^(,§]*,|,[^),§]*(?=[),])/g, ''))) return false;
  // A count and then a size, as `calloc` takes them.
  const isAfterCount = /,\s*§\s*\)/.test(call);
  return argument.includes('*') || isAfterCount || /(calloc|array|vector)\w*\s*\(/i.test(text);
}

/** From a clause that calls an allocator, or a function that gives back the block. */
export function evidenceInClause({ frame, receivers, lines, isNested }: Step, clause: Clause): Evidence | undefined {
  const [{ scope, line }, receiver] = [frame, receivers.at(0)];
  if (!scope) return undefined;
  const held = receiver?.isAssigned
    ? typeOfPath(scope, line, receiver.path)
    : isReturned(clause)
      ? scope.type
      : undefined;
  const cast = CAST.exec(clause.text);
  const target = isNested
    ? undefined
    : (targetOf(held) ?? (cast ? typeNamed(scope, cast.at(1) ?? cast[2]) : undefined));
  const made = [...clause.text.matchAll(NEW)];
  if (made.length > 0) {
    const [, written, after] = made[0];
    const isOne = new Set(made.map((each) => each[1])).size === 1 && after !== '*';
    return { type: isOne ? typeNamed(scope, written, target) : undefined, isArray: after === '[' };
  }
  const text = withSizes(clause.text, lines, line);
  const measured = Array.from(text.matchAll(SIZEOF), (each) => each.at(1) ?? each[2]);
  if (new Set(measured).size > 1 || (text.match(/alloc\w*\s*\(/g) ?? []).length > 1)
    return { type: undefined, isArray: false };
  if (measured.length > 0) {
    const type = typeOfPath(scope, line, measured[0]) ?? typeNamed(scope, measured[0], target);
    const isArray = isProduct(text);
    // The pointer may be to a struct's first member. Any other means that the size only counts bytes.
    const isOther = bare(target) && bare(target)?.offset !== bare(type)?.offset && (isArray || !layoutOf(target));
    return { type: isOther ? undefined : type, isArray, isMeasured: true };
  }
  // A macro that is given the type, as in `NEW(Node, n)`, takes its size.
  const isGiven = Array.from(text.matchAll(/[(,]\s*(?:struct\s+)?(\w+)\s*(?=[,)])/g)).some(
    ([, name]) => name === target?.name,
  );
  return { type: target, isArray: isGiven && !text.includes('+') };
}
