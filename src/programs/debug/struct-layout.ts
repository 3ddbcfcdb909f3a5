import { Cursor } from './cursor';
import { At, Op, Tag } from './dwarf-codes';
import type { Entry } from './entry';
import { withoutArguments } from './names';
import type { StructField, StructLayout } from './program-object';
import { aliasesOf, bare, DEEPEST_TYPE, elementOf, isLibraryType, sizeOf } from './types';

const LARGEST_STRUCT = 64 * 1024;
const MOST_MEMBERS = 8192;
const LONGEST_NAME = 120;
/** The size of a member whose type is defined in another unit. */
const UNKNOWN = -1;

const layouts = new WeakMap<object, Map<number, StructLayout | undefined>>();

const isStruct = ({ tag }: Entry) => tag === Tag.Struct || tag === Tag.Class;

/** Whether its members mean something to the user. Those of a Rust enum depend on its value. */
function isOpen(named: Entry | undefined): boolean {
  const type = bare(named);
  if (!type || !(isStruct(type) || type.tag === Tag.Union) || type.has(At.Declaration)) return false;
  const isAtomic = aliasesOf(named).some(({ tag }) => tag === Tag.Atomic);
  return !isAtomic && !isLibraryType(type) && type.children(Tag.VariantPart).length === 0;
}

/** Of one of the user's structs, or of the elements of an array of them. The same type gives the same object. */
export function layoutOf(named: Entry | undefined): StructLayout | undefined {
  const element = withoutStdArray(elementOf(named));
  if (!element) return undefined;
  const known = layouts.get(element.unit) ?? new Map<number, StructLayout | undefined>();
  layouts.set(element.unit, known);
  if (!known.has(element.offset)) known.set(element.offset, readLayout(element));
  return known.get(element.offset);
}

function withoutStdArray(named: Entry | undefined): Entry | undefined {
  const type = bare(named);
  if (!type?.name?.startsWith('array<') || !isLibraryType(type)) return named;
  return elementOf(type.children(Tag.Member).at(0)?.type);
}

function readLayout(named: Entry): StructLayout | undefined {
  const [type, size] = [bare(named), sizeOf(named)];
  if (!type || !isStruct(type) || !isOpen(named) || !size || size > LARGEST_STRUCT) return undefined;
  const members: StructField[] = [];
  flatten(type, '', 0, 0, { members, left: MOST_MEMBERS });
  const fields = merged(members, size);
  const name = aliasesOf(named).findLast((alias) => alias.name !== undefined)?.name ?? 'struct';
  const isSound = fields.length > 0 && fields.every((field) => field.offset >= 0 && field.offset + field.size <= size);
  return isSound ? { name: withoutArguments(name), size, fields } : undefined;
}

/** Whether it ends in an array that goes on past its size, as `char text[]` does and `char text[1]` may. */
export function isOpenEnded(named: Entry | undefined, depth = 0): boolean {
  const type = bare(named);
  if (!type || depth > DEEPEST_TYPE) return false;
  if (type.tag === Tag.Array) return depth > 0 && (sizeOf(type) ?? 0) <= (sizeOf(type.type) ?? 0);
  return isOpenEnded(type.children(Tag.Member).findLast((each) => !each.has(At.Declaration))?.type, depth + 1);
}

/** Undefined for a virtual base, whose place is found as the program runs. */
function offsetOf(member: Entry): number | undefined {
  const expression = member.expression(At.MemberLocation);
  if (!expression) return member.number(At.MemberLocation) ?? 0;
  return expression[0] === Op.PlusUconst ? new Cursor(expression, 1).uleb() : undefined;
}

function firstBitOf(member: Entry, offset: number, bits: number): number {
  const fromTop = member.number(At.BitOffset);
  if (fromTop === undefined) return member.number(At.DataBitOffset) ?? offset * 8;
  return (offset + (member.number(At.ByteSize) ?? sizeOf(member.type) ?? NaN)) * 8 - fromTop - bits;
}

function flatten(
  type: Entry,
  prefix: string,
  base: number,
  depth: number,
  into: { members: StructField[]; left: number },
): void {
  for (const member of type.children(Tag.Member, Tag.Inheritance)) {
    if (into.left-- === 0 || depth > DEEPEST_TYPE) throw new RangeError('The struct has too many members');
    const [offset, inner, bits] = [offsetOf(member), bare(member.type), member.number(At.BitSize)];
    if (offset === undefined || member.has(At.Declaration)) continue;
    const own = (member.name ?? '').replace(/^_vptr[.$].*/, 'vptr').replace(/^__(?=\d+$)/, '');
    const name = prefix + (own || withoutArguments(inner?.name ?? ''));
    if (bits !== undefined) {
      const first = firstBitOf(member, offset, bits);
      const start = Math.floor(first / 8);
      if (own) into.members.push({ name, offset: base + start, size: Math.ceil((first + bits) / 8) - start });
    } else if (inner && isOpen(member.type) && !(own && inner.tag === Tag.Union)) {
      flatten(inner, own ? `${name}.` : prefix, base + offset, depth + 1, into);
    } else if (inner && !isEmpty(inner)) {
      const size = sizeOf(inner) ?? (inner.tag === Tag.Array && sizeOf(inner.type) !== undefined ? 0 : UNKNOWN);
      into.members.push({ name, offset: base + offset, size });
    }
  }
}

/** An empty class has a size of 1, and may share that byte with a member. */
const isEmpty = (type: Entry) =>
  isStruct(type) &&
  sizeOf(type) === 1 &&
  type.children(Tag.Member, Tag.VariantPart).every((each) => each.has(At.Declaration));

function merged(members: StructField[], size: number): StructField[] {
  const sorted = members.filter((member) => member.size !== 0).sort((a, b) => a.offset - b.offset);
  const fields: StructField[] = [];
  for (const member of sorted) {
    if (member.size === UNKNOWN)
      member.size = (sorted.find(({ offset }) => offset > member.offset)?.offset ?? size) - member.offset;
    const last = fields.at(-1);
    if (!last || member.offset >= last.offset + last.size) fields.push(member);
    else {
      last.name = `${last.name}|${member.name}`.slice(0, LONGEST_NAME);
      last.size = Math.max(last.size, member.offset + member.size - last.offset);
    }
  }
  return fields;
}
