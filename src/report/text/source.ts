import { bestOf } from '../../base/arithmetic';
import { counted, formatCount, formatPercent, ratio, sum } from '../../base/words';
import { MISS_KINDS, type MissKind } from '../../engine/result';
import { KINDS, missesByKind } from './phrases';
import type { Compared, Report, SourceCounts, SourceLineReport, SourcePlace, SourceReport } from '../report';
import { table } from './table';

export const TOP_LINES = 10;
export const TOP_FUNCTIONS = 6;
const WIDEST_CODE = 72;

export const fileNameOf = (file: string): string =>
  file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);

export const placeText = ({ file, line }: SourcePlace): string => `${fileNameOf(file)}:${line}`;

export function mainKindOf(counts: SourceCounts): MissKind | undefined {
  const misses = missesByKind(counts);
  return counts.misses > 0 ? bestOf(MISS_KINDS, (kind) => misses[kind]) : undefined;
}

export const signedCount = (change: number): string =>
  change === 0 ? '0' : `${change < 0 ? '−' : '+'}${formatCount(Math.abs(change))}`;

export const costliestFirst = <Row extends SourceCounts>(rows: Row[]): Row[] =>
  rows
    .filter(({ accesses, cyclesLost }) => accesses + cyclesLost > 0)
    .sort((a, b) => b.cyclesLost - a.cyclesLost || b.misses - a.misses);

/** The main library function that a line missed through, if a quarter of its misses were in libraries. */
export function mainViaOf({ via = [], misses }: Pick<SourceLineReport, 'via' | 'misses'>): string | undefined {
  return sum(via.map((each) => each.misses)) >= misses / 4 ? via.at(0)?.name : undefined;
}

/** The data that has half of the misses or more. */
export const mainRegionOf = ({ regions, misses }: SourceCounts): string | undefined =>
  regions.find((region) => 2 * region.misses >= misses)?.name;

/** A heap block's name, without the place of its allocation if it has a variable. */
export const variableOf = (region: string): string => region.replace(/(?<!^heap)@.*/, '');

function causeOf(counts: SourceCounts): string {
  const [kind, region] = [mainKindOf(counts), mainRegionOf(counts)];
  return kind ? KINDS[kind].label + (region === undefined ? '' : ` in ${variableOf(region)}`) : '';
}

function codeOf(line: Pick<SourceLineReport, 'text' | 'via' | 'misses'>): string {
  const code = line.text.length > WIDEST_CODE ? `${line.text.slice(0, WIDEST_CODE - 1)}…` : line.text;
  const via = mainViaOf(line);
  return via === undefined ? code : `${code}  via ${via}`;
}

function changeOf({ baseline, change }: Compared): string {
  if (!change || !baseline) return 'new';
  return change.cyclesLost === null
    ? `${signedCount(change.misses)} misses`
    : signedCount(Math.round(change.cyclesLost));
}

/** The rows that lost the most cycles. Each has its figures, and then the columns that `wordsOf` gives. */
function rankedTable<Row extends SourceCounts & Compared>(
  { lines, elsewhere }: SourceReport,
  rows: Row[],
  {
    most,
    noun,
    headings,
    wordsOf,
  }: { most: number; noun: string; headings: string[]; wordsOf: (row: Row) => string[] },
): string {
  const allLost = sum(lines.map(({ cyclesLost }) => cyclesLost)) + (elsewhere?.cyclesLost ?? 0);
  const ranked = costliestFirst(rows);
  const hasBaseline = ranked.some(({ change }) => change);
  const shown = ranked.filter((row, rank) => rank === 0 || row.cyclesLost > 0 || row.change?.cyclesLost).slice(0, most);
  const cells = shown.map((row) => [
    ...[
      Math.round(row.cyclesLost),
      ...(hasBaseline ? [changeOf(row)] : []),
      formatPercent(ratio(row.cyclesLost, allLost)),
    ],
    ...[row.misses, row.accesses, causeOf(row), ...wordsOf(row)],
  ]);
  const header = [
    'Cycles lost',
    ...(hasBaseline ? ['Change'] : []),
    'Share',
    'Misses',
    'Accesses',
    'Mostly',
    ...headings,
  ];
  const more =
    ranked.length > shown.length ? `\nand ${counted(ranked.length - shown.length, `more ${noun}`)} in --json` : '';
  return table(header, cells, -1 - headings.length) + more;
}

/** The top lines and functions, as the panel has them. */
export function sourceTables({ source }: Report): string {
  if (!source) return '';
  const lines = { most: TOP_LINES, noun: 'line', headings: ['Line', 'Code'] };
  const functions = { most: TOP_FUNCTIONS, noun: 'function', headings: ['Function'] };
  return [
    rankedTable(source, source.lines, { ...lines, wordsOf: (line) => [placeText(line), codeOf(line)] }),
    source.functions.length > 1 &&
      rankedTable(source, source.functions, { ...functions, wordsOf: (each) => [each.function] }),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function callerTable({ source }: Report): string {
  if (!source?.callers) return '';
  const calls = { most: 2 * TOP_LINES, noun: 'call', headings: ['Function', 'Called from', 'Code'] };
  return rankedTable(source, source.callers, {
    ...calls,
    wordsOf: (call) => [call.callee, `${call.function}, ${placeText(call)}`, codeOf(call)],
  });
}
