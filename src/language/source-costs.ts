// What the lines and functions of a recorded program cost. The editor ranks them by the cycles that they lost.
import { ratio, sum } from '../base/words';
import { partsOfProgram } from '../report/baseline';
import { grouped } from '../report/baseline-pairing';
import type { Compared, Report, SourceCounts, SourceLineReport } from '../report/report';

/** A line matters if it has this share of the program's accesses or lost cycles, or has changed by it. */
const LEAST_SHARE = 0.001;
/** Addresses move a little from one run to the next, and with them a few misses. */
const LEAST_CHANGE = 0.01;

export type Costs = SourceCounts & Compared;

export interface ProgramTotals {
  accesses: number;
  misses: number;
  cyclesLost: number;
}

export function sumOfCosts(parts: SourceCounts[]): ProgramTotals {
  const total = (key: keyof ProgramTotals) => sum(parts.map((each) => each[key]));
  return { accesses: total('accesses'), misses: total('misses'), cyclesLost: total('cyclesLost') };
}

export const totalsOf = (report: Report): ProgramTotals => sumOfCosts(partsOfProgram(report));

export const shareOfCost = (counts: SourceCounts, all: ProgramTotals): number =>
  ratio(counts.cyclesLost, all.cyclesLost) ?? 0;

/** In cycles lost. Undefined if there is no earlier profile. */
export function changeOf({ baseline, cyclesLost }: Costs): 'new' | 'same' | { from: number; by: number } | undefined {
  if (baseline === null) return 'new';
  const from = baseline?.cyclesLost ?? undefined;
  if (from === undefined) return undefined;
  return Math.abs(cyclesLost - from) <= LEAST_CHANGE * from ? 'same' : { from, by: cyclesLost - from };
}

export function matters(counts: Costs, all: ProgramTotals): boolean {
  const cost = Math.max(counts.cyclesLost, counts.baseline?.cyclesLost ?? 0);
  const isBusy = counts.accesses > 0 && counts.accesses >= LEAST_SHARE * all.accesses;
  return isBusy || (cost > 0 && cost >= LEAST_SHARE * all.cyclesLost);
}

type Named = { name: string; misses: number }[];

const mergedNames = (lists: Named[]): Named =>
  Array.from(
    grouped(lists.flat(), ({ name }) => name),
    ([name, parts]) => ({ name, misses: sum(parts.map(({ misses }) => misses)) }),
  ).sort((a, b) => b.misses - a.misses);

/** Adds up every number, and keeps the first of all else. */
function added<Counts extends object>(parts: Counts[]): Counts {
  const totalOf = (key: keyof Counts) => sum(parts.map((part) => Number(part[key])));
  const entries = Object.entries(parts[0]) as [keyof Counts, unknown][];
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'number' ? totalOf(key) : value]),
  ) as Counts;
}

/** One line may have code of several functions, such as a call and its lambda. The lines are all of one file. */
export function mergedByLine(lines: SourceLineReport[]): SourceLineReport[] {
  return Array.from(grouped(lines, ({ line }) => String(line)).values(), (parts) => {
    if (parts.length === 1) return parts[0];
    const baselines = parts.flatMap(({ baseline }) => baseline ?? []);
    return {
      ...added(parts),
      line: parts[0].line,
      classes: added(parts.map(({ classes }) => classes)),
      sharing: added(parts.map(({ sharing }) => sharing)),
      servedBy: mergedNames(parts.map(({ servedBy }) => servedBy)),
      regions: mergedNames(parts.map(({ regions }) => regions)),
      via: mergedNames(parts.map(({ via = [] }) => via)),
      baseline: baselines.length > 0 ? { ...added(baselines), line: baselines[0].line } : parts[0].baseline,
      change: undefined,
    };
  });
}
