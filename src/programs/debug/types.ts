import { At, Tag } from './dwarf-codes';
import type { Entry } from './entry';
import { scopesOf } from './names';

const ALIASES = [Tag.Typedef, Tag.Const, Tag.Volatile, Tag.Restrict, Tag.Atomic];
const POINTERS = [Tag.Pointer, Tag.Reference, Tag.RvalueReference];
const LIBRARY_NAMESPACE = /^(std|__gnu_cxx)$/;
const LIBRARY_CRATE = /^(std|core|alloc|hashbrown)$/;
/** Damaged types may contain themselves. */
export const DEEPEST_TYPE = 24;

/** The type, and then each that it is another name for. */
export function aliasesOf(type: Entry | undefined): Entry[] {
  const aliases = [];
  for (
    let each = type;
    each && aliases.length < DEEPEST_TYPE;
    each = ALIASES.includes(each.tag) ? each.type : undefined
  )
    aliases.push(each);
  return aliases;
}

/** Without typedefs and qualifiers. Undefined for `void`. */
export function bare(type: Entry | undefined): Entry | undefined {
  const last = aliasesOf(type).at(-1);
  return last && ALIASES.includes(last.tag) ? undefined : last;
}

export const isPointer = (type: Entry | undefined): boolean => POINTERS.some((tag) => tag === bare(type)?.tag);

/** The elements of an array of any rank, or else the type itself. */
export function elementOf(type: Entry | undefined): Entry | undefined {
  let element = type;
  for (let depth = 0; bare(element)?.tag === Tag.Array && depth < DEEPEST_TYPE; depth++) element = bare(element)?.type;
  return element;
}

/** Undefined if it varies, or if the type is only declared here. */
export function sizeOf(named: Entry | undefined, depth = 0): number | undefined {
  const type = bare(named);
  if (!type || depth > DEEPEST_TYPE) return undefined;
  const size = type.number(At.ByteSize);
  if (size !== undefined) return size;
  if (POINTERS.includes(type.tag)) return 8;
  if (type.tag === Tag.Enumeration) return sizeOf(type.type, depth + 1);
  if (type.tag !== Tag.Array) return undefined;
  const total = type
    .children(Tag.Subrange)
    .reduce((bytes, range) => bytes * lengthOf(range), sizeOf(type.type, depth + 1) ?? NaN);
  return Number.isSafeInteger(total) && total >= 0 ? total : undefined;
}

const lengthOf = (range: Entry) =>
  range.number(At.Count) ?? (range.number(At.UpperBound) ?? NaN) + 1 - (range.number(At.LowerBound) ?? 0);

/** Rust's types have no file. */
export function isLibraryType(type: Entry): boolean {
  const outermost = scopesOf(type).at(0)?.name ?? '';
  if (type.unit.isRust) return LIBRARY_CRATE.test(outermost) || /^[&*]/.test(type.name ?? '');
  return LIBRARY_NAMESPACE.test(outermost) || type.declaredIn?.isOwn === false;
}

/** Of a function or a class. */
export const typeParametersOf = (template: Entry): Entry[] =>
  template.lineage.flatMap((each) => each.children(Tag.TypeParameter));
