// A profile beside an earlier one of the same program.
import { inputError } from '../base/problem';
import { listOf, ratio, sum } from '../base/words';
import { functionKey, matchLines } from './baseline-lines';
import type { BaselineReport, Compared, Report, SourceCounts, SourceLineReport, SourcePlace } from './report';

/** A report of the first release has no `cyclesLost`. */
const lostBy = (counts: Partial<SourceCounts>) => counts.cyclesLost ?? null;
const minus = (now: number | null, before: number | null) => (now === null || before === null ? null : now - before);

/** Gives the report, and each of its lines and functions, the change since `before`. */
export function withBaseline(report: Report, before: Report): Report {
  const { source } = report;
  const earlier = before.source ?? { lines: [], functions: [] };
  const matches = matchLines(source?.lines ?? [], earlier.lines);
  const nothing = { accesses: 0, misses: 0, cyclesLost: cyclesLostIn(before) === null ? null : 0 };

  function compared<Item extends SourceCounts>(now: Item, was?: SourcePlace & SourceCounts): Item & Compared {
    const baseline = was ? { line: was.line, ...figuresOf(was) } : null;
    const { accesses, misses, cyclesLost } = baseline ?? nothing;
    const change = {
      accesses: now.accesses - accesses,
      misses: now.misses - misses,
      cyclesLost: minus(now.cyclesLost, cyclesLost),
    };
    return { ...now, baseline, change };
  }

  const functions = new Map(earlier.functions.map((each) => [functionKey(each), each]));
  const rawMatches = source?.raw && earlier.raw && matchLines(source.raw, earlier.raw);
  const kept = new Set(matches.lines.values());
  const gone = earlier.lines.filter((line) => !kept.has(line));
  return {
    ...report,
    source: source && {
      ...source,
      lines: source.lines.map((line) => compared(line, matches.lines.get(line))),
      functions: source.functions.map((each) =>
        compared(each, functions.get(matches.functions.get(functionKey(each)) ?? '')),
      ),
      ...(rawMatches && { raw: source.raw?.map((line) => compared(line, rawMatches.lines.get(line))) }),
    },
    baseline: totalsAgainst(report, before, gone),
    warnings: [...report.warnings, ...differencesOf(report, before)],
  };
}

const figuresOf = (counts: SourceCounts) => ({
  accesses: counts.accesses,
  misses: counts.misses,
  cyclesLost: lostBy(counts),
});

/** Its functions, and what no line accounts for. */
export const partsOfProgram = ({ source }: Report): SourceCounts[] =>
  source ? [...source.functions, ...(source.elsewhere ? [source.elsewhere] : [])] : [];

function cyclesLostIn(report: Report): number | null {
  const parts = partsOfProgram(report).map(lostBy);
  return parts.every((part) => part !== null) ? sum(parts) : null;
}

function totalsAgainst(report: Report, before: Report, gone: SourceLineReport[]): BaselineReport {
  const [now, was] = [report, before].map((each) => ({
    misses: each.trace.misses,
    cycles: each.timing.cycles,
    cyclesLost: cyclesLostIn(each),
  }));
  return {
    ...was,
    change: {
      misses: now.misses - was.misses,
      cycles: now.cycles - was.cycles,
      cyclesLost: minus(now.cyclesLost, was.cyclesLost),
    },
    ratio: {
      misses: ratio(now.misses, was.misses),
      cycles: ratio(now.cycles, was.cycles),
      cyclesLost: ratio(now.cyclesLost ?? 0, was.cyclesLost ?? 0),
    },
    gone: gone.map((each) => ({
      file: each.file,
      line: each.line,
      function: each.function,
      text: each.text,
      ...figuresOf(each),
    })),
  };
}

const RECORDERS = { valgrind: "Hitmap's Valgrind tool", lackey: 'Lackey', recorder: 'the compiled-in recorder' };

/** What, other than the program, may have changed the figures. */
export function differencesOf(report: Report, before: Report): string[] {
  const aspects: ((each: Report) => string | undefined)[] = [
    ({ caches }) => `has the caches ${listOf(Object.keys(caches).sort(), 'and')}`,
    ({ source }) => (source?.view === 'raw' ? 'has the raw view' : 'has the view of your own code'),
    ({ profile }) => `counts ${profile?.counted ?? 'the whole run'}`,
    ({ profile }) => profile && `was recorded by ${RECORDERS[profile.recordedBy]}`,
  ];
  return aspects.flatMap((aspectOf) => {
    const [now, was] = [aspectOf(report), aspectOf(before)];
    return now && was && now !== was ? [`The baseline ${was}, but this profile ${now}`] : [];
  });
}

type Fields = Partial<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? value : {});

function areCounted(items: unknown, texts: string[]): boolean {
  const isCounted = (item: Fields) =>
    texts.every((key) => typeof item[key] === 'string') &&
    [item.line, item.accesses, item.misses, item.cyclesLost ?? 0].every(Number.isFinite);
  return Array.isArray(items) && items.map(fieldsOf).every(isCounted);
}

/** Checks all that `withBaseline` reads. */
export function readBaseline(text: string, file: string): Report {
  const refuse = (reason: string) =>
    inputError('baseline', `${reason}. Write a baseline with "hitmap profile --json"`, { file });
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw refuse(text.trim() === '' ? 'The baseline is empty' : 'The baseline is not JSON');
  }
  const { version, trace, timing, caches, source } = fieldsOf(parsed);
  if (version !== 1 || !caches || ![fieldsOf(trace).misses, fieldsOf(timing).cycles].every(Number.isFinite))
    throw refuse('The baseline is not a report of Hitmap');
  if (!source) throw refuse('The baseline has no lines of source');
  const { lines, functions, raw = [], elsewhere } = fieldsOf(source);
  const isSound =
    [lines, raw].every((each) => areCounted(each, ['file', 'function', 'text'])) &&
    areCounted(functions, ['file', 'function']) &&
    Number.isFinite(fieldsOf(elsewhere).cyclesLost ?? 0);
  if (!isSound) throw refuse("The baseline's lines of source are damaged");
  return parsed as Report;
}
