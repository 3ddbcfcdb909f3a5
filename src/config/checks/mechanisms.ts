// Which of a cache's mechanisms cannot go together, or with its neighbours'.
import { counted, formatCount } from '../../base/words';
import { estimatesHitChances } from '../../engine/hit-chances';
import { type CacheSpec, hasSubblocks, type Machine } from '../../engine/machine';
import { policyNamed } from '../../engine/replacement';
import { coherentCaches, isAbove, isExclusive } from '../../engine/topology';
import type { Complain } from './hierarchy';

type Check = (spec: CacheSpec, machine: Machine) => string | false | undefined;

/** By the key that each points at. */
const CHECKS: Record<string, Check> = {
  replacement: lookaheadFault,
  lock: lockFault,
  subblock: subblockFault,
  epsilon: (spec) =>
    spec.epsilon > 0 &&
    !estimatesHitChances(spec) &&
    'epsilon is for hit chances, which are estimated under "replacement: random" in a cache with no sub-blocks, prefetcher, lock or exclusion',
  readOnly: ({ name, readOnly, inclusion, holds }) =>
    readOnly &&
    holds !== 'instructions' &&
    inclusion !== 'non-inclusive' &&
    `${name} cannot be both read-only and ${inclusion}: it would have to keep lines that are written above it`,
};

export function checkMechanisms(machine: Machine, complain: Complain): void {
  for (const spec of machine.caches) {
    for (const [key, check] of Object.entries(CHECKS)) {
      const message = check(spec, machine);
      if (message) complain(key === 'replacement' ? 'opt' : 'mechanism', ['caches', spec.name, key], message);
    }
  }
}

/** A cache that records go straight to is asked for what the trace says, whatever it evicts. */
function lookaheadFault(spec: CacheSpec, machine: Machine): string | undefined {
  const { caches } = machine;
  const upper = caches.find((other) => isAbove(other, spec));
  if (!policyNamed(spec.replacement).looksAhead || !upper) return undefined;
  const refusal = `${spec.replacement} needs to know what ${spec.name} will be asked for, but that depends on what it evicts`;
  const inclusive = caches.find((other) => other.inclusion === 'inclusive' && (other === spec || isAbove(spec, other)));
  if (inclusive)
    return `${refusal}: ${inclusive.name} is inclusive, so its evictions cause misses in ${upper.name}. Make it non-inclusive, or use another policy`;
  const coherent = coherentCaches(machine);
  if (coherent.includes(spec) && coherent.some(({ sharedBy }) => sharedBy < spec.sharedBy))
    return `${refusal}: the lines in a cluster's cache decide the states of other cores' lines. Use another policy`;
  return undefined;
}

function subblockFault(spec: CacheSpec, { caches }: Machine): string | undefined {
  const exclusive = caches.find((other) => isExclusive(other) && (other === spec || isAbove(spec, other)));
  if (!hasSubblocks(spec) || !exclusive) return undefined;
  return `${exclusive.name} is ${exclusive.inclusion} and swaps whole lines with the caches above it, so none of them can have sub-blocks`;
}

function lockFault(spec: CacheSpec): string | undefined {
  const { set, lines } = mostLockedSet(spec);
  if (lines < spec.ways) return undefined;
  const has = `${counted(lines, 'line')} of set ${formatCount(set)}, which has ${counted(spec.ways, 'way')}`;
  return `This locks ${has}. Every set needs a way for other lines: lock less, or add ways`;
}

/** Each range goes some whole times round the sets, and then over an arc of them. */
function mostLockedSet({ lock, line, sets }: CacheSpec): { set: number; lines: number } {
  const [lineSize, setCount] = [BigInt(line), BigInt(sets)];
  const spans = lock
    .map(({ start, end }) => ({ first: BigInt(start) / lineSize, end: (BigInt(end) + lineSize - 1n) / lineSize }))
    .sort((a, b) => Number(a.first - b.first));
  let [rounds, coveredTo] = [0, 0n];
  const arcs = spans.map(({ first, end }) => {
    const from = first > coveredTo ? first : coveredTo;
    const length = end > from ? end - from : 0n;
    coveredTo = from + length;
    rounds += Number(length / setCount);
    return { set: Number(from % setCount), length: Number(length % setCount) };
  });
  const linesIn = (set: number) => rounds + arcs.filter((arc) => (set - arc.set + sets) % sets < arc.length).length;
  return arcs
    .map(({ set }) => ({ set, lines: linesIn(set) }))
    .reduce((most, next) => (next.lines > most.lines ? next : most), { set: 0, lines: 0 });
}
