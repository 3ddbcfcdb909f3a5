import { addTo, type LineTotals, type SourceProfile, type Totals } from '../../analysis/records/source-profile';
import { hex } from '../../base/address';
import { sum } from '../../base/words';
import { type Machine, pathOf, type Side } from '../../engine/machine';
import { Outcome, Server } from '../../engine/result';
import type { Ledger } from '../../timing/ledger';
import type { ProgramEnd } from '../../trace/decode/decoding';
import { OWN_CODE } from '../../trace/records';
import { missCounts } from './cache-report';
import { serverName } from '../text/phrases';
import type { InstructionReport, Report, SourceCounts, SourceLineReport, SourcePlace, SourceReport } from '../report';

export type Counting = (group: Totals[]) => SourceCounts;

/** The instructions of a program that was run, or the lines of one that was recorded, or neither. */
export function codeReports(
  profile: SourceProfile,
  regionNames: string[],
  machine: Machine,
  ledger: Ledger,
  end?: ProgramEnd,
): Pick<Report, 'source' | 'program'> {
  const used = profile.totals.filter(({ outcomes, fetches }) => fetches + sum(outcomes) > 0);
  const countsOf: Counting = (group) => countsIn(group, (region) => regionNames[region], machine, ledger);
  if (end) return { program: { ...end, instructions: instructionReports(used, countsOf) } };
  return profile.lines.some(({ source }) => source.file !== OWN_CODE) ? { source: sourceReport(used, countsOf) } : {};
}

export function countsIn(
  group: Totals[],
  nameOfRegion: (region: number) => string,
  machine: Machine,
  ledger: Ledger,
): SourceCounts {
  const { outcomes, byServer, byRegion, fetches, fetchMisses, ticks, modifies, straddles, fetchStraddles } =
    group.length === 1 ? group[0] : sumOf(group);
  const isCore = (server: number) => server >= Server.FirstCore && server !== Server.Memory;
  const accesses = sum(outcomes);
  const { classes, sharing } = missCounts((outcome) => outcomes[outcome]);
  const lookUps = accesses + straddles + (machine.rules.modify === 'read-write' ? modifies : 0);
  const hitTicks =
    lookUps * ticksOfHit(machine, ledger, 'data') +
    (fetches + fetchStraddles) * ticksOfHit(machine, ledger, 'instructions');
  return {
    accesses,
    misses: accesses - outcomes[Outcome.Hit],
    classes,
    sharing,
    servedBy: named(byServer, (server) => (isCore(server) ? 'another core' : serverName(machine, server))),
    regions: named(byRegion, nameOfRegion),
    fetches,
    fetchMisses,
    memoryCycles: ledger.inCycles(ticks),
    cyclesLost: ledger.inCycles(Math.max(0, ticks - hitTicks)),
  };
}

/** In the first cache and the first TLB of one side. */
function ticksOfHit({ caches, tlbs }: Machine, { timeBase }: Ledger, side: Side): number {
  const firsts = [caches, tlbs].flatMap((specs) =>
    pathOf(specs, side)
      .slice(0, 1)
      .map((index) => specs[index]),
  );
  return sum(firsts.map((spec) => spec.latency * timeBase.cycleOf(spec)));
}

/** The most misses first. */
export function named<Key>(misses: Map<Key, number>, nameOf: (key: Key) => string): { name: string; misses: number }[] {
  if (misses.size === 0) return [];
  const byName = new Map<string, number>();
  misses.forEach((count, key) => addTo(byName, nameOf(key), count));
  return Array.from(byName, ([name, misses]) => ({ name, misses })).sort((a, b) => b.misses - a.misses);
}

function sumOf(group: Totals[]): Totals {
  const all = {
    ...group[0],
    outcomes: [...group[0].outcomes],
    byServer: new Map(group[0].byServer),
    byRegion: new Map(group[0].byRegion),
  };
  for (const line of group.slice(1)) {
    line.outcomes.forEach((count, outcome) => (all.outcomes[outcome] += count));
    line.byServer.forEach((count, server) => addTo(all.byServer, server, count));
    line.byRegion.forEach((count, region) => addTo(all.byRegion, region, count));
    for (const field of ['fetches', 'fetchMisses', 'ticks', 'modifies', 'straddles', 'fetchStraddles'] as const)
      all[field] += line[field];
  }
  return all;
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

export const mostMissesFirst = (a: SourceCounts, b: SourceCounts): number =>
  b.misses - a.misses || b.memoryCycles - a.memoryCycles;

/** `extrasOf` gives what else is known of a line. */
export function sourceReport<Line extends Totals & { source: SourcePlace & { text: string } }>(
  used: Line[],
  countsOf: Counting,
  extrasOf?: (line: Line) => Partial<SourceLineReport>,
): SourceReport {
  const byFunction = new Map<string, Line[]>();
  for (const totals of used) {
    const key = JSON.stringify([totals.source.file, totals.source.function]);
    if (!byFunction.get(key)?.push(totals)) byFunction.set(key, [totals]);
  }
  const lines = used.map((totals) => {
    const { file, line, function: name, text } = totals.source;
    return { file, line, function: name, text, ...countsOf([totals]), ...extrasOf?.(totals) };
  });
  const functions = [...byFunction.values()].map((group) => {
    const { file, function: name } = group[0].source;
    const line = group.reduce((first, { source }) => Math.min(first, source.line), Infinity);
    return { file, line, function: name, ...countsOf(group) };
  });
  return { lines: lines.sort(mostMissesFirst), functions: functions.sort(mostMissesFirst) };
}
