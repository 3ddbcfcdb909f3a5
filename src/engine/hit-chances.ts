import { type CacheSpec, hasSubblocks } from './machine';
import { isExclusive } from './topology';

/** Zhou's estimate holds where any way may be the victim, and only its own misses bring a whole line in. */
export function estimatesHitChances(spec: CacheSpec): boolean {
  const isPlain = !hasSubblocks(spec) && spec.prefetch === null && spec.lock.length === 0 && !isExclusive(spec);
  return spec.replacement === 'random' && isPlain;
}

/** The logarithm of a line's chance to survive one eviction from its set, and the evictions after which it is below ε. */
export function survivalOf({ ways, epsilon }: CacheSpec): { logOfSurvival: number; horizon: number } {
  const logOfSurvival = Math.log1p(-1 / ways);
  return { logOfSurvival, horizon: epsilon === 0 ? Infinity : Math.max(1, Math.log(epsilon) / logOfSurvival) };
}
