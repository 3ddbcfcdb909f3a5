import { greatestCommonDivisor } from '../../base/arithmetic';
import type { CacheSpec } from '../../engine/machine';

export function setsReached(stride: number, { sets, line }: CacheSpec): number {
  return (sets * line) / Math.max(line, greatestCommonDivisor(Math.abs(stride), sets * line));
}

/** Distances to shift blocks apart by: a line, and as far as spreads them over all sets. */
export const shiftSteps = (blocks: number, { sets, line }: CacheSpec): number[] => [
  ...new Set([line, line * Math.max(1, Math.floor(sets / blocks))]),
];
