// Short qualified names, from the scopes that DWARF entries stand in.
import { demangled, isHiddenScope, withoutClone } from './demangle';
import { At, Tag } from './dwarf-codes';
import type { Entry } from './entry';

const LONGEST_NAME = 120;
const DEEPEST_SCOPE = 32;
const OUTLINED = /^\.omp[_.]|\._omp_(cpy)?fn\.|\.omp_outlined/;

export const isRecord = (tag: Tag): boolean => tag === Tag.Struct || tag === Tag.Class || tag === Tag.Union;

/** The angle brackets of `operator<<` are its own. */
export function withoutArguments(name: string): string {
  const operator = /^operator ?(<=>|<<=?(?![\w:])|<=?|->\*?)/.exec(name)?.[0];
  return operator ?? name.replace(/ ?<.*$|\[abi:.*$/, '');
}

const declarationOf = (entry: Entry) => entry.lineage.at(-1) ?? entry;

/** The namespaces, types and functions around it, the outermost first. */
export function scopesOf(entry: Entry): Entry[] {
  const scopes = [];
  let scope = declarationOf(entry).parent;
  for (let depth = 0; scope && depth < DEEPEST_SCOPE; depth++, scope = declarationOf(scope).parent) {
    const { tag } = scope;
    if (tag === Tag.Namespace || tag === Tag.Function || tag === Tag.Enumeration || isRecord(tag)) scopes.push(scope);
  }
  return scopes.reverse();
}

export function qualifiedName(entry: Entry): string {
  const path = [...scopesOf(entry), entry];
  const names = entry.unit.isRust ? rustNames(path) : cNames(path);
  return names.join('::').slice(0, LONGEST_NAME);
}

/** Empty if it has no name. */
export function functionName(entry: Entry): string {
  const name = entry.name ?? symbolOf(entry) ?? '';
  if (OUTLINED.test(name)) {
    const outer = enclosingFunction(entry);
    return outer ? qualifiedName(outer) : demangled(name);
  }
  return entry.name === undefined ? demangled(name) : qualifiedName(entry);
}

const symbolOf = (entry: Entry) =>
  entry.holderOf(At.LinkageName)?.string(At.LinkageName) ??
  entry.holderOf(At.OldLinkageName)?.string(At.OldLinkageName);

function cNames(path: Entry[]): string[] {
  const names = path.map((entry) => {
    const { name = '', tag } = entry;
    if (isRecord(tag) && (name === '' || /^(<lambda|\._anon)/.test(name))) return '{lambda}';
    return OUTLINED.test(name) ? '' : withoutArguments(tag === Tag.Function ? withoutClone(name) : name);
  });
  return names.filter((name, at) => {
    // A class without a name is a lambda only if it is called.
    if (name === '{lambda}') return names[at + 1] === 'operator()';
    if (name === 'operator()') return names[at - 1] !== '{lambda}';
    return name !== '' && !(path[at].tag === Tag.Namespace && isHiddenScope(name));
  });
}

/** The last type or module, and the item. A crate's name is left out. */
function rustNames(path: Entry[]): string[] {
  const names = path.map(({ name = '' }) => withoutArguments(name).replace(/#\d+\}$/, '}'));
  let item = names.length - 1;
  while (item > 0 && names[item].startsWith('{')) item--;
  const closure = item < names.length - 1 ? names.slice(-1) : [];
  let owner: string | undefined = item > 1 ? names[item - 1] : undefined;
  if (owner === '{impl}') owner = selfTypeOf(path[item]) ?? (item > 2 ? names[item - 2] : undefined);
  // A box is a pointer to DWARF, so its methods stand in its module.
  if (owner === 'boxed' && names[item - 1] === '{impl}') owner = 'Box';
  return [...(owner ? [owner] : []), names[item], ...closure];
}

/** DWARF does not say which type an `impl` is for. */
function selfTypeOf(method: Entry): string | undefined {
  const self = method.lineage
    .flatMap((each) => each.descendants([Tag.Parameter, Tag.Variable], [Tag.Block]))
    .find(({ name }) => name === 'self');
  return /^(?:&(?:mut )?|\*(?:const|mut) )*(?:\w+::)*(\w+)/.exec(self?.type?.name ?? '')?.[1];
}

/** GCC nests a parallel region in its function. Clang gives only its line. */
function enclosingFunction(region: Entry): Entry | undefined {
  const isWritten = (entry: Entry) => entry.name !== undefined && !OUTLINED.test(entry.name);
  const outer = scopesOf(region).findLast((scope) => scope.tag === Tag.Function && isWritten(scope));
  if (outer) return outer;
  const [file, line] = [region.declaredIn?.path, region.declaredAt];
  return declarationOf(region)
    .at(0)
    .descendants([Tag.Function], [Tag.Namespace])
    .filter((each) => !each.has(At.Declaration) && each.declaredAt <= line && each.declaredIn?.path === file)
    .filter(isWritten)
    .sort((a, b) => b.declaredAt - a.declaredAt)
    .at(0);
}
