import { capitalised, counted, formatBytes, formatCount, formatPercent, printable, ratio } from '../base/words';
import type { Machine } from '../engine/machine';
import { classesToShow, describeCache, exclusionsOf } from './phrases';
import type { Report } from './report';

const MAX_REGIONS = 12;

/** The report as tables for a terminal. */
export function formatReport(report: Report, machine: Machine, traceName: string): string {
  const { trace } = report;
  const heading = [
    `${printable(traceName)}: ${counted(trace.records, 'record')} (${trace.format})`,
    ...exclusionsOf(report),
  ];
  const sections = [
    heading.join('\n  '),
    missTable(report, machine),
    trafficTable(report, machine),
    regionTable(report),
    totals(report),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function missTable(report: Report, { caches }: Machine): string {
  const classes = classesToShow(report);
  return table(
    ['Cache', 'Accesses', 'Hits', 'Misses', 'Miss rate', ...classes.map(capitalised)],
    caches.map(({ name }) => {
      const counts = report.caches[name];
      return [
        name,
        counts.accesses,
        counts.hits,
        counts.misses,
        formatPercent(counts.missRate),
        ...classes.map((each) => counts.classes[each]),
      ];
    }),
  );
}

function trafficTable(report: Report, { caches }: Machine): string {
  return table(
    ['Cache', 'Geometry', 'Evictions', 'Write-backs', 'Fetched', 'Sent down'],
    caches.map((spec) => {
      const { evictions, writebacks, bytesIn, bytesOut } = report.caches[spec.name];
      const geometry = `${describeCache(spec)}, ${formatBytes(spec.line)} lines`;
      return [spec.name, geometry, evictions, writebacks, formatBytes(bytesIn), formatBytes(bytesOut)];
    }),
    2,
  );
}

function regionTable(report: Report): string {
  const regions = Object.entries(report.regions).sort(([, a], [, b]) => b.misses - a.misses);
  if (regions.length === 0) return '';
  const rows = regions
    .slice(0, MAX_REGIONS)
    .map(([name, { records, hits, misses, memoryCycles }]) => [
      name,
      records,
      hits,
      misses,
      formatPercent(ratio(misses, records)),
      memoryCycles,
    ]);
  const more =
    regions.length > MAX_REGIONS ? `\nand ${counted(regions.length - MAX_REGIONS, 'more region')} in --json` : '';
  return table(['Region', 'Records', 'Hits', 'Misses', 'Miss rate', 'Cycles'], rows) + more;
}

function totals({ memory, timing }: Report): string {
  const average = timing.averageAccessTime === null ? '' : `, ${timing.averageAccessTime.toFixed(2)} a record`;
  return [
    `Memory  ${counted(memory.reads, 'read')} (${formatBytes(memory.bytesRead)}), ${counted(memory.writes, 'write')} (${formatBytes(memory.bytesWritten)})`,
    `Time    ${counted(timing.cycles, 'cycle')}, of which ${formatCount(timing.memoryCycles)} in caches and memory${average}`,
  ].join('\n');
}

/** The first `textColumns` are aligned left, and the figures right. */
function table(header: string[], rows: (string | number)[][], textColumns = 1): string {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatCount(cell) : printable(cell))),
  );
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join('  ')).join('\n');
}
