import { counted, formatCount, sum } from '../../base/words';
import { comparedFigures, type Comparison, formatChange } from '../comparison';
import { table } from './table';

const LINES_SHOWN = 6;

export function formatComparison(comparison: Comparison): string {
  const { names, differences, paired } = comparison;
  const figures = comparedFigures(comparison).map(({ label, texts, change }) => [
    label,
    ...texts,
    formatChange(change),
  ]);
  const rows = differences.map(({ from, to, records, lines }) => {
    const shown = lines
      .slice(0, LINES_SHOWN)
      .map(([first, second]) => (first === second ? String(first) : `${first}/${second}`));
    return [from.label, to.label, shown.join(', ') + (records > shown.length ? ', …' : ''), records];
  });
  const differing = sum(differences.map(({ records }) => records));
  const sections = [
    table(['', ...names, 'Change'], figures),
    `${differing === 0 ? 'None' : formatCount(differing)} of ${counted(paired, 'record')} ${differing === 1 ? 'has' : 'have'} another outcome.`,
    table([...names, 'Lines', 'Records'], rows, 3),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
