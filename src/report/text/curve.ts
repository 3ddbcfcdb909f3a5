import type { Curve } from '../../analysis/reuse/curve';
import { counted, formatBytes, formatPercent, ratio } from '../../base/words';
import { type CacheSpec, sizeOf } from '../../engine/machine';
import { distanceLabel } from './reuse-words';
import { table } from './table';

const BAR_WIDTH = 24;

const barOf = (share: number | null) => '█'.repeat(Math.round(BAR_WIDTH * (share ?? 0))).padEnd(BAR_WIDTH);

/** `missesAt` takes a size in bytes. */
export function formatCurve(curve: Curve, caches: CacheSpec[], missesAt: (size: number) => number): string {
  const { accesses, firstUses, allFitsAt, knees, line, histogram } = curve;
  const powers = curve.points
    .map(({ size }) => size)
    .filter((size) => Number.isInteger(Math.log2(size)) && size < 2 * allFitsAt);
  const sizes = [...new Set([...powers, ...knees.map(({ size }) => size), ...caches.map(sizeOf)])].sort(
    (a, b) => a - b,
  );
  const notesAt = (size: number) => [
    ...caches.filter((spec) => sizeOf(spec) === size).map(({ name }) => name),
    ...(knees.some((knee) => knee.size === size) ? ['working set'] : []),
  ];
  const rows = sizes.map((size) => [formatBytes(size), missesAt(size), formatPercent(ratio(missesAt(size), accesses))]);
  const drawn = table(['Size', 'Misses', 'Miss rate'], rows, 0)
    .split('\n')
    .map((text, row) =>
      row === 0
        ? text
        : `${text}  ${barOf(ratio(missesAt(sizes[row - 1]), missesAt(line)))}  ${notesAt(sizes[row - 1]).join(', ')}`.trimEnd(),
    );
  const distances = [
    ...histogram.map((count, bin) => [distanceLabel(bin), count] as const),
    ['first use', firstUses] as const,
  ];
  return [
    `Fully associative LRU with ${formatBytes(line)} lines, on ${counted(accesses, 'access', 'accesses')}`,
    drawn.join('\n'),
    table(
      ['Reuse distance (lines)', 'Accesses', 'Share'],
      distances.map(([label, count]) => [label, count, formatPercent(ratio(count, accesses))]),
      0,
    ),
  ].join('\n\n');
}
