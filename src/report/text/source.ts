import { bestOf } from '../../base/arithmetic';
import { counted, formatPercent, ratio } from '../../base/words';
import { MISS_KINDS, type MissKind } from '../../engine/result';
import { KINDS, missesByKind } from './phrases';
import type { Report, SourceCounts, SourcePlace } from '../report';
import { table } from './table';

export const TOP_LINES = 10;
export const TOP_FUNCTIONS = 6;
const WIDEST_CODE = 48;

export const fileNameOf = (file: string): string =>
  file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);

export const placeText = ({ file, line }: SourcePlace): string => `${fileNameOf(file)}:${line}`;

export function mainKindOf(counts: SourceCounts): MissKind | undefined {
  const misses = missesByKind(counts);
  return counts.misses > 0 ? bestOf(MISS_KINDS, (kind) => misses[kind]) : undefined;
}

/** The top lines and functions, as the panel has them. */
export function sourceTables({ source }: Report): string {
  if (!source) return '';
  const header = ['Accesses', 'Misses', 'Miss rate'];
  const figuresOf = (counts: SourceCounts) => [
    counts.accesses,
    counts.misses,
    formatPercent(ratio(counts.misses, counts.accesses)),
  ];
  const wordsOf = (counts: SourceCounts) => {
    const kind = mainKindOf(counts);
    return [kind ? KINDS[kind].label : '', counts.regions.at(0)?.name ?? ''];
  };
  const [lines, functions] = [
    source.lines.filter(({ accesses }) => accesses > 0),
    source.functions.filter(({ accesses }) => accesses > 0),
  ];
  const codeOf = (text: string) => (text.length > WIDEST_CODE ? `${text.slice(0, WIDEST_CODE - 1)}…` : text);
  const more = lines.length > TOP_LINES ? `\nand ${counted(lines.length - TOP_LINES, 'more line')} in --json` : '';
  return [
    table(
      ['Line', 'Code', 'Mostly', 'In', ...header],
      lines
        .slice(0, TOP_LINES)
        .map((each) => [placeText(each), codeOf(each.text), ...wordsOf(each), ...figuresOf(each)]),
      4,
    ) + more,
    functions.length > 1
      ? table(
          ['Function', 'Mostly', 'In', ...header],
          functions.slice(0, TOP_FUNCTIONS).map((each) => [each.function, ...wordsOf(each), ...figuresOf(each)]),
          3,
        )
      : '',
  ]
    .filter(Boolean)
    .join('\n\n');
}
