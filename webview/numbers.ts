import { formatCount } from '../src/base/words';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** `1.5K`, `19.4M` */
export const compact = (value: number): string => COMPACT.format(value);

export const inCycles = (cycles: number): string =>
  cycles > 0 && cycles < 0.001
    ? '<0.001 cy'
    : `${cycles < 100 ? Number(cycles.toPrecision(3)) : formatCount(cycles)} cy`;

export function formatDuration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.max(1, Math.round(milliseconds))} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
