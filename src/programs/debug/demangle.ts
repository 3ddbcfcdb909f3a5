// Short names from symbols, for what has no DWARF entry. Only the path is read, and not the types.

const HIDDEN_SCOPE = /^(std|__cxx11|__cxx1998|__detail|__gnu_cxx|__ops|__1|_V2|_GLOBAL__N.*)$/;
const CLONE = /(\.(constprop|isra|part|cold|lto_priv|localalias|llvm|_omp_fn|_omp_cpyfn)\b|\.\d+$|@).*$/;
const SPECIAL: Partial<Record<string, string>> = {
  TV: 'vtable',
  TT: 'VTT',
  TI: 'typeinfo',
  TS: 'typeinfo_name',
  GV: 'guard',
};
const ABBREVIATED: Partial<Record<string, string>> = {
  a: 'allocator',
  s: 'string',
  i: 'istream',
  o: 'ostream',
  d: 'iostream',
};
const OPERATORS: Partial<Record<string, string>> = {
  nw: ' new',
  na: ' new[]',
  dl: ' delete',
  da: ' delete[]',
  ix: '[]',
  cl: '()',
  aS: '=',
  ls: '<<',
  rs: '>>',
  eq: '==',
  ne: '!=',
  lt: '<',
  gt: '>',
  pl: '+',
  mi: '-',
  ml: '*',
  dv: '/',
  pL: '+=',
  mI: '-=',
  mL: '*=',
  pp: '++',
  mm: '--',
  de: '*',
  pt: '->',
};

export const isHiddenScope = (name: string): boolean => HIDDEN_SCOPE.test(name);

export const withoutClone = (name: string): string => name.replace(CLONE, '') || name;

/** The symbol itself if it is not mangled, or not in a way that is known here. */
export function demangled(symbol: string): string {
  const bare = withoutClone(symbol);
  if (/^_ZN.*17h[0-9a-f]{16}E$/.test(bare)) return oldRustPath(bare).slice(-2).join('::');
  if (bare.startsWith('_R')) return rustPath(bare).slice(-2).join('::') || bare;
  if (!bare.startsWith('_Z')) return bare;
  const special = SPECIAL[bare.slice(2, 4)];
  const path = itaniumPath(bare.slice(special ? 4 : 2)).filter((name) => !isHiddenScope(name));
  return path.length === 0 ? bare : [...path, ...(special ? [special] : [])].join('::');
}

/** A name is its length and then its letters. */
function nameAt(text: string, at: number): { name: string; end: number } | undefined {
  const digits = /^\d+/.exec(text.slice(at, at + 6))?.[0];
  if (digits === undefined) return undefined;
  const end = at + digits.length + Number(digits);
  return { name: text.slice(at + digits.length, end), end };
}

function oldRustPath(symbol: string): string[] {
  const path = [];
  for (let each = nameAt(symbol, 3); each; each = nameAt(symbol, each.end)) path.push(each.name);
  // `<a::Type<T> as Trait>` is spelt `_$LT$a..Type$LT$T$GT$$u20$as$u20$Trait$GT$`.
  const typeIn = (name: string) => /^(?:_\$LT\$(?:\$\w+\$)*)?(?:\w+\.\.)*(\w*)/.exec(name)?.[1] ?? name;
  return path.slice(0, -1).map((name) => (name.includes('$closure$') ? '{closure}' : typeIn(name)));
}

/** In Rust's v0 scheme each leading `N` adds a name to the crate's. Paths through an `impl` are not followed. */
function rustPath(symbol: string): string[] {
  const [start = '', levels = ''] = /^_RI?((?:N[a-zA-Z])*)C/.exec(symbol) ?? [];
  const path = [];
  for (let at = start.length; start && path.length <= levels.length / 2;) {
    const [head, length] = /^(?:s[0-9a-zA-Z]*_)?(0|[1-9]\d*)_?/.exec(symbol.slice(at)) ?? [];
    if (head === undefined) return [];
    path.push(symbol.slice((at += head.length), (at += Number(length))) || '{closure}');
  }
  return path;
}

function itaniumPath(text: string): string[] {
  const start = /^Z?L?(N[rVK]*[RO]?)?/.exec(text)?.[0] ?? '';
  const path: string[] = [];
  for (let at = start.length; at < text.length && (path.length === 0 || start.includes('N'));) {
    const [named, pair] = [nameAt(text, at), text.slice(at, at + 2)];
    if (named) path.push(named.name);
    else if (pair.startsWith('I')) at = afterArguments(text, at) - 2;
    else if (pair.startsWith('L')) at--;
    else if (pair.startsWith('B')) at = (nameAt(text, at + 1)?.end ?? text.length) - 2;
    else if (/^[CD]\d/.test(pair)) path.push(`${pair.startsWith('D') ? '~' : ''}${path.at(-1) ?? ''}`);
    else if (/^[a-z]/.test(pair)) path.push(`operator${OPERATORS[pair] ?? ''}`);
    else if (!pair.startsWith('S')) break;
    else if (pair !== 'St') path.push(ABBREVIATED[pair[1]] ?? 'std');
    at = named?.end ?? at + 2;
  }
  // A static local follows its function's parameters.
  const local = start.startsWith('Z') ? /E\d+([A-Za-z_]\w*?)(_\d)?$/.exec(text.slice(text.lastIndexOf('E'))) : null;
  return local ? [...path, local[1]] : path;
}

function afterArguments(text: string, start: number): number {
  let at = start;
  for (let depth = 0; at < text.length;) {
    const token = /^(?:[ST][0-9A-Z]*_|[SD][a-z]|L[a-z]n?\d+E|A\d*_)/.exec(text.slice(at, at + 32))?.[0];
    const end = token ? at + token.length : nameAt(text, at)?.end;
    if (end !== undefined) at = end;
    else if ('INXJFL'.includes(text[at++])) depth++;
    else if (text[at - 1] === 'E' && --depth === 0) break;
  }
  return at;
}
