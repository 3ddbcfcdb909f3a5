// Threads that use different bytes of one line: give each its own line.
import { counted, sum } from '../../../base/words';
import { grouped } from '../../../report/baseline-pairing';
import type { Finding } from '../../../report/findings';
import { placeText } from '../../../report/text/source';
import type { SourceLine } from '../../../trace/records';
import { LEAST_MISSES } from '../worth';
import { fewOf } from '../phrases';
import { type Clash, clashesOf, isWrite } from './clashes';
import { type DiagnosedProgram, roundedUp } from './program';
import { isSameLine } from './sample';
import { regionOf, type SharedParts, sharedPartsOf, type Spot, spotFinder } from './shared-parts';
import { regionNamed } from './suspects';

const MOST_GROUPS = 3;
const MOST_LINES_NAMED = 4;
/** Of a group's clashes, the share that an address's line of source must have to be named. */
const LEAST_SHARE = 0.02;

/** The clashes of the regions that share lines with each other, the largest group first. */
function groupsOf(clashes: Clash[], spotOf: (record: number) => Spot): Clash[][] {
  const byRegions = grouped(clashes, ({ write, miss }) =>
    JSON.stringify([write, miss].map((record) => regionOf(spotOf(record))).sort()),
  );
  let groups: { regions: string[]; clashes: Clash[] }[] = [];
  for (const own of byRegions.values()) {
    const regions = [own[0].write, own[0].miss].map((record) => regionOf(spotOf(record)));
    if (own.length < LEAST_SHARE * clashes.length) continue;
    // Sharing within a region has another remedy than sharing between two.
    const isWithin = regions[0] === regions[1];
    const joined = groups.filter((group) => !isWithin && group.regions.some((name) => regions.includes(name)));
    groups = groups.filter((group) => !joined.includes(group));
    groups.push({
      regions: isWithin ? [] : [...regions, ...joined.flatMap((group) => group.regions)],
      clashes: [...own, ...joined.flatMap((group) => group.clashes)],
    });
  }
  return groups.map((group) => group.clashes).sort((a, b) => b.length - a.length);
}

function separating({ far }: DiagnosedProgram, parts: SharedParts, spotOf: (record: number) => Spot, line: number) {
  const places = new Map<number, { to: number; length: number }>();
  let free = far;
  return (record: number) => {
    const spot = spotOf(record);
    const part = parts.partOf(spot);
    if (!part) return undefined;
    let place = places.get(part.start);
    if (!place || place.length < part.length) {
      places.set(part.start, (place = { to: free, length: roundedUp(part.length, line) }));
      free += place.length;
    }
    return place.to + spot.address - part.start;
  };
}

async function findingsIn(program: DiagnosedProgram, clashes: Clash[], lineSize: number): Promise<Finding[]> {
  const { sample, report } = program;
  const spotOf = spotFinder(program);
  const keyOf = (source?: SourceLine) => (source ? `${source.line} ${source.file}` : '');
  const byLine = grouped(
    clashes.flatMap(({ write, miss }) => [write, miss]),
    (record) => keyOf(sample.sourceOf(record)),
  );
  const users = [...byLine.values()]
    .filter((records) => records.length >= LEAST_SHARE * clashes.length)
    .flatMap((records) => {
      const source = sample.sourceOf(records[0]);
      return source ? [{ source, records, writes: records.filter((record) => isWrite(sample, record)) }] : [];
    })
    .sort((a, b) => Number(b.writes.length > 0) - Number(a.writes.length > 0) || a.source.line - b.source.line);
  if (users.length === 0) return [];

  // What a thread touched once, as it started or ended, is not among the sharers.
  const isUsual = (record: number) => users.some(({ source }) => keyOf(source) === keyOf(sample.sourceOf(record)));
  const usual = clashes.filter(({ write, miss }) => isUsual(write) && isUsual(miss));
  if (usual.length === 0) return [];
  const records = usual
    .flatMap(({ write, miss }) => [write, miss])
    .sort((a, b) => sample.addressOf(a) - sample.addressOf(b));
  const isOneLine =
    2 * usual.filter(({ write, miss }) => keyOf(sample.sourceOf(write)) === keyOf(sample.sourceOf(miss))).length >
    usual.length / users.length;
  const parts = sharedPartsOf(usual, spotOf, isOneLine);
  const places = users.map(({ source }) => source);
  const move = separating(program, parts, spotOf, lineSize);
  const remedy = await program.try({ text: `${parts.remedy} to ${lineSize} B`, move }, places);

  const names = [...new Set(records.map((record) => regionOf(spotOf(record))))];
  const regions = names.flatMap((name) => regionNamed(report, name) ?? []);
  const isNamed = regions.length === names.length;
  const counts = isNamed
    ? regions
    : (report.source?.lines ?? []).filter((line) => places.some((place) => isSameLine(line, place)));
  const where = isNamed ? `in ${fewOf(names)}` : `at ${fewOf(places.map(placeText))}`;
  const threads = new Set(records.map((record) => sample.cores[record])).size;
  const sentences = [
    `False sharing ${where} causes ${program.shareOfMisses(sum(counts.map(({ sharing }) => sharing.false)))}.`,
    `${counted(threads, 'thread')} use ${parts.description}, which share a cache line.`,
    ...users.slice(0, MOST_LINES_NAMED).map(({ source, records: own, writes }) => {
      const spots = (writes.length > 0 ? writes : own).map(spotOf).sort((a, b) => a.address - b.address);
      return `${placeText(source)} ${writes.length > 0 ? 'writes' : 'reads'} ${fewOf(spots.map((spot) => parts.nameOf(spot)))}.`;
    }),
  ];
  return program.findings('falseSharing', sentences, places, [remedy]);
}

/** `lineSize` is that of the lines that coherence is kept in. */
export async function sharingFindings(program: DiagnosedProgram, lineSize: number): Promise<Finding[]> {
  const isCostly = program.suspects.some(({ sharing, misses }) => sharing.false >= Math.max(LEAST_MISSES, misses / 10));
  if (!isCostly) return [];
  const clashes = clashesOf(program.sample, (await program.baseline()).outcomes, lineSize);
  const findings: Finding[] = [];
  for (const group of groupsOf(clashes, spotFinder(program)).slice(0, MOST_GROUPS))
    findings.push(...(await findingsIn(program, group, lineSize)));
  return findings;
}
