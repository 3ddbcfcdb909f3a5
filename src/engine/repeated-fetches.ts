import { type CacheSpec, hasSubblocks, type Machine, pathOf } from './machine';

/** Under these, a hit on the line that was last used changes nothing. */
const UNMOVED_BY_REPEATS = ['lru', 'fifo', 'plru'];

/** With no other line size, any will do for fetches that no cache takes. */
const ANY_LINE = 4096;

function isLeftAlone(spec: CacheSpec): boolean {
  const isPlain = !spec.prefetch && !hasSubblocks(spec) && UNMOVED_BY_REPEATS.includes(spec.replacement);
  return spec.holds === 'instructions' && spec.sharedBy === 1 && isPlain;
}

/**
 * Most fetches are from the line of the fetch before. If each of those is sure to hit and to change nothing, it need
 * only be counted, and this is the size of that line. Otherwise it is zero.
 */
export function repeatedFetchLine({ caches, tlbs, rules }: Machine): number {
  const [[cache, ...below], [tlb]] = [caches, tlbs].map((specs) =>
    pathOf(specs, 'instructions').map((index): CacheSpec | undefined => specs[index]),
  );
  if (!cache) return tlb ? 0 : ANY_LINE;
  // A read or a write between two fetches could make an inclusive cache take the line away.
  const mayLoseLine = below.some((spec) => spec?.inclusion === 'inclusive');
  const isTranslated = !tlb || (isLeftAlone(tlb) && tlb.line >= cache.line);
  return isLeftAlone(cache) && isTranslated && !mayLoseLine && rules.straddle !== 'ignore' ? cache.line : 0;
}
