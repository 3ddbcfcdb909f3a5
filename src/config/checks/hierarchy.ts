// How the caches of a config must fit together.
import { LIMITS } from '../../base/limits';
import { counted, formatBytes, formatCount } from '../../base/words';
import { cachesAndTlbs, type CacheSpec, type Machine } from '../../engine/machine';
import { coherenceLineSize, coherentCaches, instanceCount, isAbove, isExclusive } from '../../engine/topology';
import type { Path } from '../syntax/tree';

export type Complain = (code: string, path: Path, message: string, replacements?: string[]) => void;

export const pathTo = (spec: CacheSpec, { tlbs }: Machine): Path => [
  tlbs.includes(spec) ? 'tlbs' : 'caches',
  spec.name,
];

export function checkHierarchy(machine: Machine, complain: Complain): void {
  checkSize(machine, complain);
  for (const [index, spec] of machine.caches.entries()) {
    const earlier = machine.caches.slice(0, index);
    const at = (key?: string) => ['caches', spec.name, ...(key ? [key] : [])];
    const faults: [string, Path, string | undefined][] = [
      ['same-level', at(), sameLevelFault(spec, earlier)],
      ['sharing', at('shared'), sharingFault(spec, earlier, machine)],
      [
        'inclusion',
        at('inclusion'),
        inclusionFault(
          spec,
          earlier.filter((upper) => isAbove(upper, spec)),
        ),
      ],
      ['coherence-line', at('line'), coherenceFault(spec, machine)],
    ];
    for (const [code, path, message] of faults) if (message) complain(code, path, message);
  }
  for (const [index, spec] of machine.tlbs.entries()) {
    const earlier = machine.tlbs.slice(0, index);
    const [sameLevel, sharing] = [sameLevelFault(spec, earlier), sharingFault(spec, earlier, machine)];
    if (sameLevel) complain('same-level', ['tlbs', spec.name], sameLevel);
    if (sharing) complain('sharing', ['tlbs', spec.name, 'shared'], sharing);
  }
  const isTied =
    coherenceLineSize(machine) > 0 || machine.caches.some(({ inclusion }) => inclusion !== 'non-inclusive');
  if (isTied && machine.rules.straddle === 'whole') {
    const message =
      'Cachegrind\'s "straddle: whole" sends parts of lines down, so it cannot keep coherence or inclusion; set "straddle: split"';
    complain('straddle', ['rules', 'straddle'], message);
  }
}

function checkSize(machine: Machine, complain: Complain): void {
  let lines = 0;
  for (const spec of cachesAndTlbs(machine)) {
    lines += (spec.sets * spec.ways + spec.victim + (spec.prefetch?.entries ?? 0)) * instanceCount(machine, spec);
    if (lines <= LIMITS.simulatedLines) continue;
    const message = `With ${spec.name} the caches hold ${formatCount(lines)} lines, over the limit of ${formatCount(LIMITS.simulatedLines)}`;
    return complain('limit', pathTo(spec, machine), message);
  }
}

function sameLevelFault({ level, holds }: CacheSpec, earlier: CacheSpec[]): string | undefined {
  const sameLevel = earlier.find(
    (other) => other.level === level && (other.holds === holds || [other.holds, holds].includes('both')),
  );
  const side = [holds, sameLevel?.holds].find((held) => held !== 'both') ?? 'instructions and data';
  return sameLevel && `${sameLevel.name} already holds ${side} at level ${level}; change level or holds`;
}

function sharingFault(spec: CacheSpec, earlier: CacheSpec[], { coreIds }: Machine): string | undefined {
  const wider = earlier.find((upper) => isAbove(upper, spec) && upper.sharedBy > spec.sharedBy);
  if (wider)
    return `${wider.name} is shared by ${wider.sharedBy} cores, so ${spec.name} below it must be shared by at least as many`;
  const nests = (narrow: number, wide: number) => wide === coreIds.length || wide % narrow === 0;
  const crossing = earlier.find(
    ({ sharedBy }) => !nests(Math.min(sharedBy, spec.sharedBy), Math.max(sharedBy, spec.sharedBy)),
  );
  return (
    crossing &&
    `Clusters of ${counted(spec.sharedBy, 'core')} would cut across ${crossing.name}'s clusters of ${crossing.sharedBy}; make one a multiple of the other`
  );
}

function inclusionFault(spec: CacheSpec, above: CacheSpec[]): string | undefined {
  const { name, inclusion, holds, line } = spec;
  if (inclusion === 'non-inclusive') return undefined;
  if (isExclusive(spec) && above.length === 0)
    return `An exclusive cache is filled only by victims from above, and nothing is above ${name}`;
  const unified = holds !== 'both' && above.find((upper) => upper.holds === 'both');
  if (unified)
    return `${name} holds only ${holds}, so it cannot be ${inclusion} of ${unified.name}, which holds both sides`;
  const misfit = above.find((upper) => (isExclusive(spec) ? upper.line !== line : upper.line > line));
  if (!misfit) return undefined;
  const sizes = `${name} has ${formatBytes(line)} lines and ${misfit.name} ${formatBytes(misfit.line)}`;
  return isExclusive(spec)
    ? `An exclusive cache swaps whole lines with those above it, but ${sizes}; make them equal`
    : `An inclusive cache needs lines at least as long as those above it, but ${sizes}`;
}

/** A core must hold all of a coherent line or none of it. */
function coherenceFault(spec: CacheSpec, machine: Machine): string | undefined {
  const coherent = coherentCaches(machine);
  const line = coherenceLineSize(machine);
  if (!coherent.includes(spec) || spec.line === line) return undefined;
  const covers = (lower: CacheSpec) =>
    isAbove(spec, lower) && lower.sharedBy === spec.sharedBy && lower.line === line && lower.inclusion === 'inclusive';
  if (coherent.some(covers)) return undefined;
  return (
    `Cores share data in ${formatBytes(line)} lines, but ${spec.name} has ${formatBytes(spec.line)} lines. ` +
    `Make them equal, or put an inclusive cache with ${formatBytes(line)} lines under ${spec.name}, for the same cores`
  );
}
