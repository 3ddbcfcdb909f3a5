// A change to a program's data layout, made on the addresses of its trace.
import { distanceBetween, highAfter, highHalf, lowHalf } from '../base/address';
import { greatestCommonDivisor } from '../base/arithmetic';
import { cachesAndTlbs, type Machine } from '../engine/machine';
import type { RecordBatch } from '../trace/records';
import { NO_REGION, RegionMap } from '../base/region-map';

/** A range of addresses goes to `to`. Where ranges overlap, the later counts. */
export interface Move {
  start: bigint;
  length: number;
  to: bigint;
  /** If it has rows of `row` bytes: each gains `pad`, or else they become columns of elements of `element` bytes. */
  shape?: { row: number; pad: number } | { row: number; element: number };
}

const FAR = 2 ** 48;

/** A distance that changes no set of any cache. Data that is moved by it keeps its sets, and is in nothing's way. */
export function farAway(machine: Machine): bigint {
  const period = cachesAndTlbs(machine).reduce((multiple, { sets, line }) => {
    const next = (multiple / greatestCommonDivisor(multiple, sets * line)) * sets * line;
    return next > FAR ? multiple : next;
  }, 2 ** 32);
  return BigInt(period * Math.ceil(FAR / period));
}

export class Remap {
  private readonly ranges = new RegionMap();
  /** For each move, the halves of its start and of where that goes. */
  private readonly halves: Int32Array;

  constructor(private readonly moves: Move[]) {
    moves.forEach(({ start, length }, index) =>
      this.ranges.add({ name: String(index), start, end: start + BigInt(length) }),
    );
    this.halves = Int32Array.from(
      moves.flatMap(({ start, to }) => [highHalf(start), lowHalf(start), highHalf(to), lowHalf(to)]),
    );
  }

  apply({ highs, lows, count }: RecordBatch): void {
    const { halves } = this;
    for (let index = 0; index < count; index++) {
      const move = this.ranges.regionOf(highs[index], lows[index]);
      if (move === NO_REGION) continue;
      const offset = reshaped(
        distanceBetween(halves[4 * move], halves[4 * move + 1], highs[index], lows[index]),
        this.moves[move],
      );
      highs[index] = highAfter(halves[4 * move + 2], halves[4 * move + 3], offset);
      lows[index] = halves[4 * move + 3] + offset;
    }
  }
}

function reshaped(offset: number, { shape, length }: Move): number {
  if (!shape) return offset;
  const row = Math.floor(offset / shape.row);
  if ('pad' in shape) return offset + row * shape.pad;
  const inRow = offset - row * shape.row;
  const column = Math.floor(inRow / shape.element);
  return (column * Math.ceil(length / shape.row) + row) * shape.element + (inRow - column * shape.element);
}
