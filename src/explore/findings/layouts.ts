// Changes to how a program lays out its data.
import { farAway, type Move } from '../../analysis/remap';
import { hex } from '../../base/address';
import type { DiagnosedCache } from './diagnosis';
import type { MissedRange } from './evidence';
import type { Block } from './conflicting-blocks';

export const nameOf = ({ name, start }: Block): string => name ?? `the data at ${hex(start)}`;

function inRows({ start, length }: MissedRange, row: number, { config }: DiagnosedCache): Move {
  return { start, length: Math.ceil(length / row) * row, to: start + farAway(config.machine) };
}

export const padded = (range: MissedRange, row: number, pad: number, subject: DiagnosedCache): Move[] => [
  { ...inRows(range, row, subject), shape: { row, pad } },
];

/** Nothing, if its rows are not whole elements. */
export function transposed(range: MissedRange, row: number, subject: DiagnosedCache): Move[] | undefined {
  const element = range.largestAccess;
  return row > element && row % element === 0
    ? [{ ...inRows(range, row, subject), shape: { row, element } }]
    : undefined;
}

/** Each block is `step` further on than the one before. */
export function shifted(blocks: Block[], step: number, { config }: DiagnosedCache): Move[] {
  return blocks.slice(1).map(({ start, length }, index) => ({
    start,
    length,
    to: start + BigInt(index + 1) * (farAway(config.machine) + BigInt(step)),
  }));
}
