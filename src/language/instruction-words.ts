import { counted, formatCount } from '../base/words';
import { KINDS } from '../report/text/phrases';
import type { InstructionReport } from '../report/report';
import { mainKindOf } from '../report/text/source';

/** Such as `×64 · 1 fetch miss · ▲ 32 of 64 miss, conflict`. */
export function instructionAnnotation(counts: InstructionReport): string {
  const { fetches, fetchMisses, accesses, misses } = counts;
  const kind = mainKindOf(counts);
  const data = kind
    ? `${KINDS[kind].glyph} ${formatCount(misses)} of ${formatCount(accesses)} miss, ${KINDS[kind].label}`
    : `✓ ${counted(accesses, 'hit')}`;
  return [
    `×${formatCount(fetches)}`,
    ...(accesses > 0 ? [data] : []),
    ...(fetchMisses > 0 ? [counted(fetchMisses, 'fetch miss', 'fetch misses')] : []),
  ].join(' · ');
}
