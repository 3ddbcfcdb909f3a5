// A profile for a terminal. The program's own lines and data come first, and the machine last.
import { counted, formatCount, formatPercent, formatTime, printable, ratio } from '../../base/words';
import type { Machine } from '../../engine/machine';
import type { RegionReport, Report } from '../report';
import { missTable } from './report';
import { callerTable, signedCount, sourceTables } from './source';
import { structText } from './struct';
import { table } from './table';
import { timingLines } from './timing';

const TOP_REGIONS = 6;
const TOP_FIELDS = 4;
/** Of the misses. A smaller region's fields are only in the JSON. */
const LEAST_SHARE_FOR_FIELDS = 0.02;

function heading({ profile, trace, source }: Report): string {
  const figures = [
    counted(trace.records - trace.instructions, 'read or write', 'reads and writes'),
    trace.instructions > 0 && counted(trace.instructions, 'instruction'),
    profile && profile.threads > 1 && counted(profile.threads, 'thread'),
    profile?.counted && `counted only ${profile.counted}`,
    source?.view === 'raw' && 'each on the line of its own instruction',
  ];
  return printable(`${profile?.program ?? ''}: ${figures.filter(Boolean).join(', ')}`);
}

function elsewhereLine({ source }: Report): string {
  if (!source?.elsewhere?.cyclesLost) return '';
  const { cyclesLost, misses } = source.elsewhere;
  const figures = `${counted(Math.round(cyclesLost), 'cycle')} lost and ${counted(misses, 'miss', 'misses')}`;
  return `${figures} were under none of your lines, as in the program's start.`;
}

function dataTable({ regions, trace }: Report): string {
  const figuresOf = (misses: number, accesses: number) => [misses, formatPercent(ratio(misses, accesses)), accesses];
  function rowsOf([name, { misses, records, fields = [], struct }]: [string, RegionReport]) {
    const own = [...figuresOf(misses, records), name];
    if (misses < LEAST_SHARE_FOR_FIELDS * trace.misses) return [own];
    const missed = fields.filter((field) => field.misses > 0).sort((a, b) => b.misses - a.misses);
    return [
      own,
      ...missed.slice(0, TOP_FIELDS).map((field) => [...figuresOf(field.misses, field.accesses), `  .${field.name}`]),
      ...(struct ? [['', '', '', `  ${structText(struct)}`]] : []),
    ];
  }
  const missed = Object.entries(regions).filter(([, { misses }]) => misses > 0);
  const top = missed.sort(([, a], [, b]) => b.misses - a.misses).slice(0, TOP_REGIONS);
  const more =
    missed.length > top.length ? `\nand ${counted(missed.length - top.length, 'more region')} in --json` : '';
  return table(['Misses', 'Miss rate', 'Accesses', 'Data'], top.flatMap(rowsOf), -1) + more;
}

function baselineLine({ baseline }: Report): string[] {
  if (!baseline) return [];
  const changeIn = (field: 'misses' | 'cycles') => {
    const change = Math.round(baseline.change[field]);
    const share = change === 0 ? '' : ` (${formatPercent(ratio(Math.abs(change), baseline[field]))})`;
    return `${signedCount(change)} ${field}${share}`;
  };
  return [
    `Change  ${changeIn('cycles')} and ${changeIn('misses')} since the baseline of ${formatCount(Math.round(baseline.cycles))} cycles`,
  ];
}

function nativeLine({ profile }: Report): string {
  const seconds = profile?.nativeSeconds;
  const measured =
    seconds === undefined
      ? 'Add --time to measure the real time'
      : `The real program took ${formatTime(seconds * 1e9)}`;
  return `Real    These cycles are a model's, and no measurement. ${measured}`;
}

export function formatProfile(report: Report, machine: Machine, showsCallers = false): string {
  const sections = [
    heading(report),
    sourceTables(report),
    showsCallers ? callerTable(report) : '',
    elsewhereLine(report),
    dataTable(report),
    missTable(
      report,
      machine.caches.map(({ name }) => [name, report.caches[name]]),
    ),
    [...timingLines(report, machine), ...baselineLine(report), nativeLine(report)].join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
