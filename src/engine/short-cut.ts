import { estimatesHitChances } from './hit-chances';
import { type CacheSpec, hasSubblocks, type Rules } from './machine';
import { policyNamed } from './replacement';

/** With hit chances, an access that may have missed takes its whole set off the list. */
const MOST_WAYS_TO_COOL = 16;

/** How many hot lines a first-level cache may list without changing any count. */
export function hotCapacityOf(spec: CacheSpec, rules: Rules): number {
  const { skippableHits } = policyNamed(spec.replacement);
  if (spec.prefetch !== null || hasSubblocks(spec)) return 0;
  // Only an LRU shadow that takes in every line depends on nothing but the order of last uses.
  const shadowSkips = spec.sets === 1 || (rules.shadow === 'lru' && spec.writeAllocate);
  if (skippableHits === 'repeats' || !shadowSkips || (estimatesHitChances(spec) && spec.ways > MOST_WAYS_TO_COOL))
    return 1;
  return Math.min(1024, 2 ** Math.ceil(Math.log2(2 * spec.sets * spec.ways)));
}
