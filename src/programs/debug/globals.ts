import { asRegionName } from '../capture/symbols';
import { isLinked } from './code-ranges';
import { Cursor, unlessDamaged } from './cursor';
import { demangled } from './demangle';
import { At, Op, Tag } from './dwarf-codes';
import type { Entry } from './entry';
import { qualifiedName, scopesOf } from './names';
import { isOwnSource, joinPath } from './own-files';
import type { Variable } from './program-object';
import { isOpenEnded, layoutOf } from './struct-layout';
import type { ElfSymbol } from './symbol-table';
import { sizeOf } from './types';

export function variableOf(name: string, address: number, size: number, type: Entry | undefined): Variable {
  const layout = unlessDamaged(() => layoutOf(type));
  return { name: asRegionName(name), address, size, ...(layout && { layout }) };
}

/** Undefined for locals, thread-local variables and those that were split into pieces. */
function addressOf(variable: Entry): number | undefined {
  const location = variable.expression(At.Location);
  if (location?.[0] !== Op.Addr && location?.[0] !== Op.Addrx) return undefined;
  const cursor = new Cursor(location, 1);
  const address = location[0] === Op.Addr ? cursor.u64() : variable.unit.indexedAddress(cursor.uleb());
  return cursor.at === location.length && isLinked(address) ? address : undefined;
}

const isOwnUnit = (root: Entry) =>
  root.tag !== Tag.TypeUnit && isOwnSource(joinPath(root.string(At.Directory) ?? '', root.name ?? ''));

/** In the order of their addresses. No two overlap. */
export function globalsOf(roots: Entry[], symbols: ElfSymbol[]): Variable[] {
  const sizes = new Map(symbols.map(({ address, size }) => [address, size]));
  const described = new Map<number, { variable: Variable; entry: Entry }>();
  function describe(entry: Entry): void {
    const address = addressOf(entry);
    if (address === undefined || described.has(address) || !/^[^<]/.test(entry.name ?? '')) return;
    const { type } = entry;
    const size = sizes.get(address) ?? sizeOf(type);
    if (!size) return;
    const isLocal = scopesOf(entry).at(-1)?.tag === Tag.Function;
    const name = isLocal ? (entry.name ?? '') : qualifiedName(entry);
    const isWhole = size === sizeOf(type) || (sizeOf(type) === undefined && !isOpenEnded(type));
    if (sizeOf(type) !== 0)
      described.set(address, { variable: variableOf(name, address, size, isWhole ? type : undefined), entry });
  }
  for (const root of roots) {
    const variables = unlessDamaged(() => (isOwnUnit(root) ? root.descendants([Tag.Variable]) : []));
    for (const entry of variables ?? []) unlessDamaged(() => describe(entry));
  }
  tellApart([...described.values()]);
  const rest = symbols
    .filter(({ address }) => !described.has(address))
    .map(({ name, address, size }) => ({ name: asRegionName(demangled(name)), address, size }));
  let end = 0;
  return [...Array.from(described.values(), ({ variable }) => variable), ...rest]
    .sort((a, b) => a.address - b.address || b.size - a.size)
    .filter(({ name, address, size }) => name !== '' && address >= end && (end = address + size) > 0);
}

/** Statics of one name are told apart as heap blocks are, by their places. */
function tellApart(described: { variable: Variable; entry: Entry }[]): void {
  const counts = new Map<string, number>();
  for (const { variable } of described) counts.set(variable.name, (counts.get(variable.name) ?? 0) + 1);
  for (const { variable, entry } of described) {
    if (counts.get(variable.name) === 1) continue;
    const place = unlessDamaged(
      () => entry.declaredIn && `${entry.declaredIn.path.replace(/.*\//, '')}:${entry.declaredAt}`,
    );
    if (place) variable.name = asRegionName(`${variable.name}@${place}`);
  }
}
