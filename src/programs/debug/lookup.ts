// What a name in the source stands for, from within a function. Where two things have the name, it gives neither.
import { At, Tag } from './dwarf-codes';
import type { Entry } from './entry';
import { isRecord, scopesOf, withoutArguments } from './names';
import { bare, DEEPEST_TYPE, isLibraryType, sizeOf, typeParametersOf } from './types';

const TYPES = [Tag.Struct, Tag.Class, Tag.Union, Tag.Typedef];

const indexes = new WeakMap<object, Map<string, Entry[]>>();

/** The types and globals of the unit that the function was written in. */
function unitEntriesNamed(scope: Entry, name: string): Entry[] {
  const root = (scope.lineage.at(-1) ?? scope).at(0);
  let index = indexes.get(root.unit);
  if (!index) {
    indexes.set(root.unit, (index = new Map<string, Entry[]>()));
    for (const entry of root.descendants([...TYPES, Tag.Variable], [Tag.Namespace, Tag.Struct, Tag.Class])) {
      const key = withoutArguments(entry.name ?? '');
      if (!index.get(key)?.push(entry)) index.set(key, [entry]);
    }
  }
  return index.get(name) ?? [];
}

export const localsNamed = (scope: Entry, name: string, tags = [Tag.Variable, Tag.Parameter]): Entry[] =>
  scope.lineage.flatMap((each) => each.descendants(tags, [Tag.Block])).filter((each) => each.name === name);

function onlyType(types: (Entry | undefined)[]): Entry | undefined {
  return new Set(types.map((type) => bare(type)?.offset)).size === 1 ? types[0] : undefined;
}

function memberType(named: Entry | undefined, name: string, depth = 0): Entry | undefined {
  const members = depth < DEEPEST_TYPE / 4 ? (bare(named)?.children(Tag.Member, Tag.Inheritance) ?? []) : [];
  const inner = members.filter((member) => member.name === undefined);
  return (
    members.find((member) => member.name === name)?.type ??
    inner.map((member) => memberType(member.type, name, depth + 1)).find(Boolean)
  );
}

export const classOf = (scope: Entry): Entry | undefined => scopesOf(scope).findLast(({ tag }) => isRecord(tag));

function variableType(scope: Entry, line: number, name: string): Entry | undefined {
  const locals = localsNamed(scope, name).filter((each) => each.declaredAt <= line);
  const here = locals.filter((each) => each.declaredAt === line);
  if (locals.length > 0) return onlyType((here.length > 0 ? here : locals).map(({ type }) => type));
  const globals = () => unitEntriesNamed(scope, name).filter(({ tag }) => tag === Tag.Variable);
  return memberType(classOf(scope), name) ?? onlyType(globals().map(({ type }) => type));
}

function withoutReference(named: Entry | undefined): Entry | undefined {
  const type = bare(named);
  return type?.tag === Tag.Reference || type?.tag === Tag.RvalueReference ? type.type : named;
}

/** What `*value` or `value[0]` is. An array of any rank gives its elements. */
export function targetOf(named: Entry | undefined): Entry | undefined {
  const type = bare(withoutReference(named));
  if (type?.tag === Tag.Pointer || type?.tag === Tag.Array) return type.type;
  const isHolder = type && /^(vector|array|unique_ptr|shared_ptr)</.test(type.name ?? '') && isLibraryType(type);
  return isHolder ? typeParametersOf(type).at(0)?.type : undefined;
}

/** Of a path such as `*grid->rows[i]`. */
export function typeOfPath(scope: Entry, line: number, path: string): Entry | undefined {
  const plain = path
    .replace(/\s/g, '')
    .replace(/\[(?:[^[\]]|\[[^[\]]*\])*\]/g, '[]')
    .replace(/\(\*(\w+)\)/, '$1[]');
  const parts = /^(\**)(\w+)((?:\[\]|(?:\.|->)\w+)*)$/.exec(plain);
  if (!parts) return undefined;
  const steps = [...(parts[3].match(/\[\]|->|\w+/g) ?? []), ...Array.from(parts[1], () => '[]')];
  let type = variableType(scope, line, parts[2]);
  for (let step; type && (step = steps.shift());) {
    if (/\w/.test(step)) {
      type = memberType(withoutReference(type), step);
      continue;
    }
    const ranks = bare(type)?.children(Tag.Subrange).length ?? 0;
    if (ranks > 1 && steps.splice(0, ranks - 1).join('') !== '[]'.repeat(ranks - 1)) return undefined;
    type = targetOf(type);
  }
  return withoutReference(type);
}

/** Of `struct node`, `geo::Point` or `Node<int>`. Of several with that name, it may be `likely`. */
export function typeNamed(scope: Entry, written: string, likely?: Entry): Entry | undefined {
  const parts = /^\s*(?:const\s+)?((?:struct|class)\s+)?(?:\w*::)*(\w+)\s*(?:<.*>)?\s*$/.exec(written);
  if (!parts) return undefined;
  const name = parts[2];
  const templates = [
    scope,
    ...scopesOf(scope)
      .reverse()
      .filter(({ tag }) => tag !== Tag.Namespace),
  ];
  const parameter = templates.flatMap(typeParametersOf).find((each) => each.name === name);
  if (parameter) return parameter.type;
  const local = localsNamed(scope, name, TYPES);
  const types = (local.length > 0 ? local : unitEntriesNamed(scope, name)).filter(
    (each) => TYPES.includes(each.tag) && !each.has(At.Declaration) && !(parts[1] && each.tag === Tag.Typedef),
  );
  const defined = types.filter((each) => sizeOf(each) !== undefined);
  return defined.find((each) => bare(each)?.offset === bare(likely)?.offset) ?? onlyType(defined);
}
