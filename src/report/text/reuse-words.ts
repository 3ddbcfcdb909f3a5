import type { LineUseCounts } from '../../analysis/lines/line-use';
import { formatBytes, formatCount, formatDecimal, formatPercent, ratio } from '../../base/words';

/** The range of distances that a bar of `Curve.histogram` has. */
export const distanceLabel = (bin: number): string =>
  bin < 2 ? String(bin) : `${formatCount(2 ** (bin - 1))}–${formatCount(2 ** bin - 1)}`;

export function describeLineUse({ line, loads, bytesUsed }: LineUseCounts): string {
  return `${formatDecimal(ratio(bytesUsed, loads))} of ${formatBytes(line)} (${formatPercent(ratio(bytesUsed, loads * line))})`;
}
