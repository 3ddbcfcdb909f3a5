// The hover on a line of a recorded program.
import type { Culprit } from '../analysis/misses/culprits';
import { counted, countedCycles, formatCount, formatCycles, formatPercent, listOf, ratio } from '../base/words';
import { MISS_KINDS } from '../engine/result';
import type { SourceLineReport } from '../report/report';
import { KINDS, missesByKind } from '../report/text/phrases';
import { escaped } from './explanation-markdown';
import { type Costs, type ProgramTotals, shareOfCost } from './source-costs';
import { accessesOf } from './source-labels';

/** Or an instruction. */
type HoveredLine = Costs & Pick<SourceLineReport, 'via'>;

const MOST_NAMED = 3;

const missesOf = (misses: number) => counted(misses, 'miss', 'misses');
const nameText = (name: string | undefined) => (name === undefined ? 'unnamed data' : `**${escaped(name)}**`);
const rows = (parts: (string | false | undefined)[]) => parts.filter(Boolean).join('  \n');

function culpritText({ victim, culprit, isOtherCore, misses }: Culprit): string {
  const times = counted(misses, 'time');
  if (isOtherCore) return `Another core's write to ${nameText(culprit ?? victim)} took the line, ${times}`;
  const isSame = culprit === victim && victim !== undefined;
  return `${nameText(victim)} was evicted by ${isSame ? 'other parts of itself' : nameText(culprit)}, ${times}`;
}

function headOf(line: HoveredLine, all: ProgramTotals): string {
  const { baseline, misses, cyclesLost, fetchMisses } = line;
  const each = `${formatCycles(ratio(line.memoryCycles, line.accesses + line.fetches) ?? 0)} cycles ${line.fetches > 0 ? 'an access or fetch' : 'each'}`;
  return rows([
    cyclesLost > 0 &&
      `**${countedCycles(cyclesLost)} lost** in the model · ${formatPercent(shareOfCost(line, all))} of the program's`,
    misses === 0
      ? `**✓ No misses** in ${accessesOf(line)} · ${each}`
      : `**${missesOf(misses)}** in ${accessesOf(line)} · ${formatPercent(ratio(misses, all.misses))} of all misses · ${each}`,
    fetchMisses > 0 && `Its instructions missed ${counted(fetchMisses, 'time')}.`,
    baseline === null && 'The last profile did not have this line.',
    baseline?.cyclesLost != null &&
      `The last profile had ${countedCycles(baseline.cyclesLost)} lost and ${missesOf(baseline.misses)} here.`,
  ]);
}

/** `culprits` come from the trace, which may be only parts of the run. */
export function lineMarkdown(line: HoveredLine, all: ProgramTotals, culprits: Culprit[], isWhole = true): string {
  if (line.misses === 0) return headOf(line, all);
  const shares = (parts: { name: string; misses: number }[], nameOf: (name: string) => string) =>
    listOf(
      parts
        .slice(0, MOST_NAMED)
        .map(({ name, misses }) => `${nameOf(name)} (${formatPercent(ratio(misses, line.misses))})`),
      'and',
    );
  const byKind = missesByKind(line);
  const kinds = MISS_KINDS.filter((kind) => byKind[kind] > 0).sort((a, b) => byKind[b] - byKind[a]);
  const via = line.via?.filter(({ misses }) => misses > 0) ?? [];
  return [
    headOf(line, all),
    rows(
      kinds.map(
        (kind) => `${KINDS[kind].glyph} **${formatCount(byKind[kind])} ${KINDS[kind].label}**. ${KINDS[kind].meaning}.`,
      ),
    ),
    '---',
    rows([
      line.regions.length > 0 && `The misses are in ${shares(line.regions, nameText)}.`,
      via.length > 0 && `They happen via ${shares(via, nameText)}.`,
      `They are served by ${shares(line.servedBy, escaped)}.`,
    ]),
    culprits.length > 0 && !isWhole && 'In the stored parts of the run:',
    culprits
      .slice(0, MOST_NAMED)
      .map((culprit) => `- ${culpritText(culprit)}`)
      .join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
