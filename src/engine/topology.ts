// Who is above whom, from the specs alone. The config's checks and the hierarchy's wiring both go by this.
import { type CacheSpec, type Machine, pathOf } from './machine';

export const isExclusive = ({ inclusion }: CacheSpec): boolean =>
  inclusion === 'exclusive' || inclusion === 'semi-exclusive';

/** Whether requests from `upper` can reach `lower`. */
export function isAbove(upper: CacheSpec, lower: CacheSpec): boolean {
  return upper.level < lower.level && (upper.holds === lower.holds || upper.holds === 'both' || lower.holds === 'both');
}

/** Whether the records of either side go straight to a cache. */
export function isFirst({ caches }: Machine, spec: CacheSpec): boolean {
  return isTopOf(caches, spec);
}

export function isTopOf(specs: readonly CacheSpec[], spec: CacheSpec): boolean {
  return (['instructions', 'data'] as const).some((side) => specs[pathOf(specs, side)[0]] === spec);
}

export const instanceFor = ({ sharedBy }: CacheSpec, core: number): number => Math.floor(core / sharedBy);

export function instanceCount({ coreIds }: Machine, { sharedBy }: CacheSpec): number {
  return Math.ceil(coreIds.length / sharedBy);
}

/** The caches that coherence must keep in step: those with more than one instance. */
export function coherentCaches(machine: Machine): CacheSpec[] {
  return machine.coherence.protocol === 'none' ? [] : machine.caches.filter((spec) => instanceCount(machine, spec) > 1);
}

/** The size of the lines that coherence is kept in, or zero if there is none to keep. */
export function coherenceLineSize(machine: Machine): number {
  return Math.max(0, ...coherentCaches(machine).map(({ line }) => line));
}
