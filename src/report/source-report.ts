import type { LineTotals, SourceProfile } from '../analysis/source-profile';
import { sum } from '../base/words';
import type { Machine } from '../engine/machine';
import { Outcome, Server } from '../engine/result';
import { missCounts } from './cache-report';
import { serverName } from './phrases';
import type { SourceCounts, SourceReport } from './report';

/** Undefined for a trace with no lines of source. */
export function sourceReport(
  { lines }: SourceProfile,
  regionNames: string[],
  machine: Machine,
): SourceReport | undefined {
  if (lines.length === 0) return undefined;
  function named(
    group: LineTotals[],
    countsOf: (totals: LineTotals) => Map<number, number>,
    nameOf: (key: number) => string,
  ) {
    const totals = new Map<string, number>();
    for (const [key, count] of group.flatMap((each) => [...countsOf(each)]))
      totals.set(nameOf(key), (totals.get(nameOf(key)) ?? 0) + count);
    return [...totals].sort(([, a], [, b]) => b - a).map(([name, misses]) => ({ name, misses }));
  }
  function countsOf(group: LineTotals[]): SourceCounts {
    const total = (read: (totals: LineTotals) => number) => sum(group.map(read));
    const accesses = total(({ outcomes }) => sum(outcomes));
    return {
      accesses,
      misses: accesses - total(({ outcomes }) => outcomes[Outcome.Hit]),
      ...missCounts((outcome) => total(({ outcomes }) => outcomes[outcome])),
      servedBy: named(
        group,
        ({ byServer }) => byServer,
        (server) =>
          server >= Server.FirstCore && server !== Server.Memory ? 'another core' : serverName(machine, server),
      ),
      regions: named(
        group,
        ({ byRegion }) => byRegion,
        (region) => regionNames[region],
      ),
      fetches: total(({ fetches }) => fetches),
      fetchMisses: total(({ fetchMisses }) => fetchMisses),
      memoryCycles: total(({ cycles }) => cycles),
    };
  }

  const used = lines.filter(({ outcomes, fetches }) => fetches + sum(outcomes) > 0);
  const byFunction = new Map<string, LineTotals[]>();
  for (const totals of used) {
    const key = JSON.stringify([totals.source.file, totals.source.function]);
    if (!byFunction.get(key)?.push(totals)) byFunction.set(key, [totals]);
  }
  const costliestFirst = (a: SourceCounts, b: SourceCounts) => b.misses - a.misses || b.memoryCycles - a.memoryCycles;
  return {
    lines: used
      .map((totals) => {
        const { file, line, function: name, text } = totals.source;
        return { file, line, function: name, text, ...countsOf([totals]) };
      })
      .sort(costliestFirst),
    functions: [...byFunction.values()]
      .map((group) => {
        const { file, function: name } = group[0].source;
        return {
          file,
          line: group.reduce((first, { source }) => Math.min(first, source.line), Infinity),
          function: name,
          ...countsOf(group),
        };
      })
      .sort(costliestFirst),
  };
}
