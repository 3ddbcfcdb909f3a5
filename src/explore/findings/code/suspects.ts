// What the report alone says is worth a look.
import type { RegionReport, Report, SourceLineReport } from '../../../report/report';
import { LEAST_SAVING } from '../worth';

const MOST_SUSPECTS = 6;

/** The lines that lose enough cycles for a remedy to be shown, the costliest first. */
export function suspectsOf({ source, timing }: Report): SourceLineReport[] {
  const lines = (source?.lines ?? []).filter(({ misses }) => misses > 0).sort((a, b) => b.cyclesLost - a.cyclesLost);
  // The lines of one loop, or of one array's users, are mended together.
  const lostTogether = new Map<string, number>();
  const groupOf = (line: SourceLineReport) => `${line.file} ${line.function}`;
  for (const line of lines) lostTogether.set(groupOf(line), (lostTogether.get(groupOf(line)) ?? 0) + line.cyclesLost);
  const least = LEAST_SAVING * timing.cycles;
  return lines
    .filter((line) => MOST_SUSPECTS * line.cyclesLost >= least && (lostTogether.get(groupOf(line)) ?? 0) >= least)
    .slice(0, MOST_SUSPECTS);
}

export const regionNamed = ({ regions }: Report, name: string): RegionReport | undefined =>
  Object.hasOwn(regions, name) ? regions[name] : undefined;

/** Whether a quarter of a line's misses are in a region. */
export const missesOftenIn = (line: SourceLineReport, region: string): boolean =>
  line.regions.some(({ name, misses }) => name === region && 4 * misses >= line.misses);
