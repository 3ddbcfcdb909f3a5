// Two loops that walk an array by columns.
import { bestOf } from '../../../base/arithmetic';
import { sum } from '../../../base/words';
import type { Sample } from './sample';
import { addressesBetween, type Walk } from './walks';

const LEAST_SWEEPS = 3;

/** One run of the inner loop: the first and last records of the walk's instruction, and how many it has. */
export interface Sweep {
  first: number;
  last: number;
  steps: number;
}

export interface ColumnWalk {
  /** From one sweep's column to the next. */
  advance: number;
  /** Each is one run of the outer loop on one core, or as much of it as the sample has. */
  nests: Sweep[][];
  /** The most iterations that the source's inner loop is seen to have. */
  rows: number;
}

export type NestedWalk = Walk & { columns?: ColumnWalk };

function sweepsOf(sample: Sample, stream: Int32Array, step: number): Sweep[] {
  const sweeps: Sweep[] = [];
  for (let start = 0, nth = 1; nth <= stream.length; nth++) {
    if (nth < stream.length && sample.addressOf(stream[nth]) - sample.addressOf(stream[nth - 1]) === step) continue;
    sweeps.push({ first: stream[start], last: stream[nth - 1], steps: nth - start });
    start = nth;
  }
  return sweeps;
}

/** Undefined unless most sweeps start a little to the side of the one before. */
export function columnWalkOf(sample: Sample, { streams, step, stride, record }: Walk): ColumnWalk | undefined {
  if (Math.abs(stride) <= sample.sizes[record]) return undefined;
  const byCore = streams.map((stream) => sweepsOf(sample, stream, step));
  const distanceTo = (sweep: Sweep, before: Sweep) => sample.addressOf(sweep.first) - sample.addressOf(before.first);
  const votes = new Map<number, number>();
  for (const sweeps of byCore)
    for (let nth = 1; nth < sweeps.length; nth++) {
      const each = distanceTo(sweeps[nth], sweeps[nth - 1]);
      votes.set(each, (votes.get(each) ?? 0) + 1);
    }
  const [distance] = bestOf(votes, ([, count]) => count) ?? [0];
  // A triangular nest also starts each sweep a row further on.
  const advance = distance - stride * Math.round(distance / stride);
  if (advance === 0 || 4 * Math.abs(advance) > Math.abs(stride)) return undefined;

  // With much other work between the sweeps, the outer loop has more in it than the inner one.
  const follows = (sweep: Sweep, before: Sweep) =>
    distanceTo(sweep, before) === distance &&
    2 * (sweep.first - before.last) <= Math.max(sweep.last - sweep.first, before.last - before.first) &&
    // A diagonal, or a row that wraps into the next, goes on from where it was.
    (sample.addressOf(sweep.first) - sample.addressOf(before.last)) / stride < 0.5 &&
    (sample.addressOf(sweep.last) - sample.addressOf(before.first)) / stride > -0.5;
  const runs: Sweep[][] = [];
  for (const sweeps of byCore)
    sweeps.forEach((sweep, nth) =>
      nth > 0 && follows(sweep, sweeps[nth - 1]) ? runs[runs.length - 1].push(sweep) : runs.push([sweep]),
    );
  const nests = runs.filter(({ length }) => length >= LEAST_SWEEPS);
  const steps = nests.flat().map((sweep) => sweep.steps);
  if (2 * sum(steps) < sum(streams.map(({ length }) => length))) return undefined;
  return { advance, nests, rows: ((bestOf(steps, (each) => each) ?? 0) * step) / stride };
}

/**
 * Whether the outer loop takes wide steps through some other array, which a swap would then walk by columns. A trial
 * could not be trusted to show that: a part of a nest has a short outer loop, and a hoisted access stays hoisted.
 */
export function walksAnotherByRows(
  sample: Sample,
  { stride }: Walk,
  { nests, advance }: ColumnWalk,
  line: number,
): boolean {
  const nest = bestOf(nests, ({ length }) => length) ?? [];
  const at = (nest.length - LEAST_SWEEPS) >> 1;
  const isWide = (distance: number) => Math.abs(distance) > Math.max(line, Math.abs(advance));
  const [before, sweep, next] = nest.slice(at);
  const [earlier, later] = [
    addressesBetween(sample, before.first, sweep.first),
    addressesBetween(sample, sweep.first, next.first),
  ];
  // In a triangle, all that is walked by columns starts further down each time.
  const start = sample.addressOf(sweep.first) - sample.addressOf(before.first);
  const isAlongside = (distance: number) => Math.abs(start) > Math.abs(stride) / 2 && distance === start;
  return [...later].some(([site, address]) => {
    const distance = address - (earlier.get(site) ?? address);
    return isWide(distance) && !isAlongside(distance);
  });
}
