import type { Machine } from '../engine/machine';
import type { CacheCounts, Report } from './report';

type Columns = Record<string, (counts: CacheCounts) => number | null>;

const COLUMNS: Columns = {
  accesses: ({ accesses }) => accesses,
  hits: ({ hits }) => hits,
  misses: ({ misses }) => misses,
  missRate: ({ missRate }) => missRate,
  ...(['fetch', 'read', 'write'] as const).reduce<Columns>(
    (columns, kind) => ({
      ...columns,
      [`${kind}.accesses`]: (counts) => counts[kind].accesses,
      [`${kind}.misses`]: (counts) => counts[kind].misses,
    }),
    {},
  ),
  ...Object.fromEntries(
    (['cold', 'capacity', 'conflict', 'coherence', 'inclusion'] as const).map((name) => [
      `classes.${name}`,
      ({ classes }: CacheCounts) => classes[name],
    ]),
  ),
  'sharing.true': ({ sharing }) => sharing.true,
  'sharing.false': ({ sharing }) => sharing.false,
  evictions: ({ evictions }) => evictions,
  writebacks: ({ writebacks }) => writebacks,
  bytesIn: ({ bytesIn }) => bytesIn,
  bytesOut: ({ bytesOut }) => bytesOut,
};

/** A row for each cache, followed by one for each of its instances if it has several. */
export function reportCsv(report: Report, { caches }: Machine): string {
  const rowOf = (name: string, instance: string | number, counts: CacheCounts) => [
    name,
    instance,
    ...Object.values(COLUMNS).map((read) => read(counts)),
  ];
  const rows = caches.flatMap(({ name }) => {
    const cache = report.caches[name];
    return [
      rowOf(name, 'all', cache),
      ...(cache.instances.length > 1 ? cache.instances.map((counts, index) => rowOf(name, index, counts)) : []),
    ];
  });
  return [['cache', 'instance', ...Object.keys(COLUMNS)], ...rows]
    .map((row) => `${row.map(cellOf).join(',')}\n`)
    .join('');
}

function cellOf(value: string | number | null): string {
  if (typeof value !== 'string') return value === null ? '' : String(value);
  // A spreadsheet would take these for the start of a formula.
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
