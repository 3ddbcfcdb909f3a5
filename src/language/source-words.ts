// What the editor says about a line or a function of a recorded program.
import type { Culprit } from '../analysis/misses/culprits';
import { counted, formatCount, formatCycles, formatPercent, listOf, ratio, sum } from '../base/words';
import { MISS_KINDS } from '../engine/result';
import { KINDS, missesByKind } from '../report/text/phrases';
import type { SourceCounts } from '../report/report';
import { mainKindOf } from '../report/text/source';
import { escaped } from './explanation-markdown';

/** A line matters if it has this share of the program's misses or accesses. */
const LEAST_SHARE = 0.001;
const MOST_NAMED = 3;

export interface ProgramTotals {
  accesses: number;
  misses: number;
}

export const totalsOf = (parts: SourceCounts[]): ProgramTotals => ({
  accesses: sum(parts.map(({ accesses }) => accesses)),
  misses: sum(parts.map(({ misses }) => misses)),
});

export const matters = (counts: SourceCounts, all: ProgramTotals): boolean =>
  counts.accesses > 0 &&
  (counts.accesses >= LEAST_SHARE * all.accesses || (counts.misses > 0 && counts.misses >= LEAST_SHARE * all.misses));

const accessesOf = ({ accesses }: SourceCounts) => counted(accesses, 'access', 'accesses');
const brieflyOf = (counts: SourceCounts) =>
  counts.accesses < 10_000
    ? accessesOf(counts)
    : `${counts.accesses.toLocaleString('en', { notation: 'compact' })} accesses`;
const rateOf = ({ misses, accesses }: SourceCounts) => formatPercent(ratio(misses, accesses));
const shareOf = ({ misses }: SourceCounts, all: ProgramTotals) =>
  `${formatPercent(ratio(misses, all.misses))} of all misses`;

/** Such as `▲ 50.5% miss · conflict in B · 4.2M accesses`. */
export function lineAnnotation(counts: SourceCounts): string {
  const kind = mainKindOf(counts);
  if (!kind) return `✓ no misses · ${brieflyOf(counts)}`;
  const region = counts.regions.at(0)?.name.replace(/(?<!^heap)@.*/, '');
  return `${KINDS[kind].glyph} ${rateOf(counts)} miss · ${KINDS[kind].label}${region ? ` in ${region}` : ''} · ${brieflyOf(counts)}`;
}

export function functionLens(counts: SourceCounts, all: ProgramTotals): string {
  const kind = mainKindOf(counts);
  if (!kind) return `No misses in ${accessesOf(counts)}`;
  return `${counted(counts.misses, 'miss', 'misses')} in ${accessesOf(counts)} · ${shareOf(counts, all)} · mostly ${KINDS[kind].label}`;
}

const nameText = (name: string | undefined) => (name === undefined ? 'unnamed data' : `**${escaped(name)}**`);

function culpritText({ victim, culprit, isOtherCore, misses }: Culprit): string {
  const times = counted(misses, 'time');
  if (isOtherCore) return `Another core's write to ${nameText(culprit ?? victim)} took the line, ${times}`;
  const isSame = culprit === victim && victim !== undefined;
  return `${nameText(victim)} was evicted by ${isSame ? 'other parts of itself' : nameText(culprit)}, ${times}`;
}

export function lineMarkdown(counts: SourceCounts, all: ProgramTotals, culprits: Culprit[]): string {
  const cost = `${formatCycles(ratio(counts.memoryCycles, counts.accesses + counts.fetches) ?? 0)} cycles each`;
  if (counts.misses === 0) return `**✓ No misses** in ${accessesOf(counts)} · ${cost}`;
  const shares = (parts: { name: string; misses: number }[], nameOf: (name: string) => string) =>
    listOf(
      parts
        .slice(0, MOST_NAMED)
        .map(({ name, misses }) => `${nameOf(name)} (${formatPercent(ratio(misses, counts.misses))})`),
      'and',
    );
  const byKind = missesByKind(counts);
  const kinds = MISS_KINDS.filter((kind) => byKind[kind] > 0).sort((a, b) => byKind[b] - byKind[a]);
  return [
    `**${counted(counts.misses, 'miss', 'misses')}** in ${accessesOf(counts)} · ${shareOf(counts, all)} · ${cost}`,
    kinds
      .map(
        (kind) => `${KINDS[kind].glyph} **${formatCount(byKind[kind])} ${KINDS[kind].label}**. ${KINDS[kind].meaning}.`,
      )
      .join('  \n'),
    '---',
    [
      counts.regions.length > 0 ? `The misses are in ${shares(counts.regions, nameText)}.` : '',
      `They are served by ${shares(counts.servedBy, escaped)}.`,
    ]
      .join(' ')
      .trim(),
    culprits
      .slice(0, MOST_NAMED)
      .map((culprit) => `- ${culpritText(culprit)}`)
      .join('\n'),
  ].join('\n\n');
}
