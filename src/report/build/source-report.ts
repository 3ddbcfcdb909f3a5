import type { LineTotals, SourceProfile } from '../../analysis/records/source-profile';
import { hex } from '../../base/address';
import { sum } from '../../base/words';
import type { Machine } from '../../engine/machine';
import { Outcome, Server } from '../../engine/result';
import type { Ledger } from '../../timing/ledger';
import type { ProgramEnd } from '../../trace/decode/decoding';
import { OWN_CODE } from '../../trace/records';
import { missCounts } from './cache-report';
import { serverName } from '../text/phrases';
import type { InstructionReport, Report, SourceCounts, SourceReport } from '../report';

type Counting = (group: LineTotals[]) => SourceCounts;

/** The instructions of a program that was run, or the lines of one that was recorded, or neither. */
export function codeReports(
  profile: SourceProfile,
  regionNames: string[],
  machine: Machine,
  ledger: Ledger,
  end?: ProgramEnd,
): Pick<Report, 'source' | 'program'> {
  const used = profile.totals.filter(({ outcomes, fetches }) => fetches + sum(outcomes) > 0);
  const countsOf: Counting = (group) => countsIn(group, regionNames, machine, ledger);
  if (end) return { program: { ...end, instructions: instructionReports(used, countsOf) } };
  return profile.lines.some(({ source }) => source.file !== OWN_CODE) ? { source: sourceReport(used, countsOf) } : {};
}

function countsIn(group: LineTotals[], regionNames: string[], machine: Machine, ledger: Ledger): SourceCounts {
  function named(field: 'byServer' | 'byRegion', nameOf: (key: number) => string) {
    const totals = new Map<string, number>();
    for (const [key, count] of group.flatMap((each) => [...each[field]]))
      totals.set(nameOf(key), (totals.get(nameOf(key)) ?? 0) + count);
    return [...totals].sort(([, a], [, b]) => b - a).map(([name, misses]) => ({ name, misses }));
  }
  const isCore = (server: number) => server >= Server.FirstCore && server !== Server.Memory;
  const total = (read: (totals: LineTotals) => number) => sum(group.map(read));
  const accesses = total(({ outcomes }) => sum(outcomes));
  return {
    accesses,
    misses: accesses - total(({ outcomes }) => outcomes[Outcome.Hit]),
    ...missCounts((outcome) => total(({ outcomes }) => outcomes[outcome])),
    servedBy: named('byServer', (server) => (isCore(server) ? 'another core' : serverName(machine, server))),
    regions: named('byRegion', (region) => regionNames[region]),
    fetches: total(({ fetches }) => fetches),
    fetchMisses: total(({ fetchMisses }) => fetchMisses),
    memoryCycles: ledger.inCycles(total(({ ticks }) => ticks)),
  };
}

function instructionReports(used: LineTotals[], countsOf: Counting): InstructionReport[] {
  return used
    .sort((a, b) => Number(a.source.instructions[0] - b.source.instructions[0]))
    .map((totals) => {
      const { instructions, text, function: name, line } = totals.source;
      const place = { function: name || undefined, line: line || undefined, firstLine: totals.declaredAt };
      return { address: hex(instructions[0]), text, ...place, ...countsOf([totals]) };
    });
}

function sourceReport(used: LineTotals[], countsOf: Counting): SourceReport {
  const byFunction = new Map<string, LineTotals[]>();
  for (const totals of used) {
    const key = JSON.stringify([totals.source.file, totals.source.function]);
    if (!byFunction.get(key)?.push(totals)) byFunction.set(key, [totals]);
  }
  const lines = used.map((totals) => {
    const { file, line, function: name, text } = totals.source;
    return { file, line, function: name, text, ...countsOf([totals]) };
  });
  const functions = [...byFunction.values()].map((group) => {
    const { file, function: name } = group[0].source;
    const line = group.reduce((first, { source }) => Math.min(first, source.line), Infinity);
    return { file, line, function: name, ...countsOf(group) };
  });
  const costliestFirst = (a: SourceCounts, b: SourceCounts) => b.misses - a.misses || b.memoryCycles - a.memoryCycles;
  return { lines: lines.sort(costliestFirst), functions: functions.sort(costliestFirst) };
}
