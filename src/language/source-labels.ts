// What the editor says at the end of a line, or above a function, of a recorded program.
import { counted, formatCount, formatPercent, printable, ratio } from '../base/words';
import { KINDS } from '../report/text/phrases';
import type { SourceCounts, SourceLineReport } from '../report/report';
import { mainKindOf, mainRegionOf, mainViaOf, variableOf } from '../report/text/source';
import { changeOf, type Costs, type ProgramTotals, shareOfCost } from './source-costs';

/** `9,999`, `18.2M` */
export const briefly = (count: number): string =>
  count < 10_000
    ? formatCount(count)
    : count.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const accessesOf = ({ accesses }: SourceCounts): string => counted(accesses, 'access', 'accesses');

/** The change comes first, as a narrow editor cuts the rest off. */
function costOf(counts: Costs, all: ProgramTotals): string {
  const change = changeOf(counts);
  const from = typeof change === 'object' ? `${briefly(change.from)} → ` : '';
  const share = counts.cyclesLost > 0 ? ` (${formatPercent(shareOfCost(counts, all))})` : '';
  return `${from}${briefly(counts.cyclesLost)} cycles lost${share}${change === 'new' ? ' · new' : ''}`;
}

const joined = (parts: (string | false | undefined)[]) => printable(parts.filter(Boolean).join(' · '));

/** Such as `▲ 80M → 52M cycles lost (96.1%) · 50.5% miss · conflict in B · 4.2M accesses`. */
export function lineAnnotation(line: SourceLineReport, all: ProgramTotals): string {
  const { accesses, misses, cyclesLost } = line;
  const often =
    accesses < 10_000 ? accessesOf(line) : `${accesses.toLocaleString('en', { notation: 'compact' })} accesses`;
  const kind = mainKindOf(line);
  if (!kind && cyclesLost === 0)
    return joined(['✓ no misses', typeof changeOf(line) === 'object' && costOf(line, all), often]);
  // Its fetches, its TLB or its upgrades lost them.
  if (!kind) return joined([costOf(line, all), 'no data misses', often]);
  const region = mainRegionOf(line);
  const via = mainViaOf(line);
  return joined([
    `${KINDS[kind].glyph} ${costOf(line, all)}`,
    via && `via ${via}`,
    `${formatPercent(ratio(misses, accesses))} miss`,
    `${KINDS[kind].label}${region ? ` in ${variableOf(region)}` : ''}`,
    often,
  ]);
}

export function functionLens(counts: Costs, all: ProgramTotals): string {
  const kind = mainKindOf(counts);
  return joined([
    costOf(counts, all),
    changeOf(counts) === 'same' && 'no change',
    `${kind ? counted(counts.misses, 'miss', 'misses') : 'no misses'} in ${accessesOf(counts)}`,
    kind && `mostly ${KINDS[kind].label}`,
  ]);
}
