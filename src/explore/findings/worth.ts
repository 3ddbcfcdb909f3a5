// What is worth a finding, and which remedy is worth showing.
import type { Remedy } from '../../report/findings';
import type { CacheCounts } from '../../report/report';

/** Fewer misses than this are no pattern. */
export const LEAST_MISSES = 4;
/** Of the run's cycles. */
export const LEAST_SAVING = 0.02;
/** A modest remedy is preferred to a larger one of its group, if it saves this share of what that does. */
const GOOD_ENOUGH = 0.9;

export const netMisses = ({ misses, victimHits }: CacheCounts): number => misses - victimHits;

/** The first that does about as well as the best. */
export function modestOf(remedies: Remedy[]): Remedy | undefined {
  const most = Math.max(...remedies.map(({ cyclesSaved }) => cyclesSaved));
  return remedies.find(({ cyclesSaved }) => cyclesSaved >= GOOD_ENOUGH * most);
}
