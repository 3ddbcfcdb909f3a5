// Puts a scheduled record's cycles, and what it waited for, into its explanation.
import { cachesAndTlbs, type Machine } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Cause, type Ledger } from '../../timing/ledger';
import { STORE_BUFFER } from '../../timing/observer';
import type { ExplainedRecord } from './explainer';
import type { Explanation, Step } from './explanation';
import type { RecordTime } from './record-times';

/** Indexed by `RowState`. */
const ROW_WORDS = ['a row hit', 'a closed row', 'a row conflict'];

const WAIT_WORDS: Partial<Record<Cause, (place: string) => string>> = {
  [Cause.DramQueue]: () => 'It waits in the DRAM queue',
  [Cause.LinesInFlight]: (place) => `It waits for the line, which is still on its way to ${place}`,
  [Cause.LatePrefetches]: (place) => `It waits for the prefetch, which is still on its way to ${place}`,
  [Cause.FullMshrs]: (place) => `It waits for a free MSHR in ${place}`,
  [Cause.FullBuffers]: (place) =>
    `It waits for room in ${place === '' ? 'the store buffer' : `${place}'s write buffer`}`,
  [Cause.BusyBanks]: (place) => `It waits for a bank of ${place}`,
  [Cause.Arbiters]: (place) => `It waits for the arbiter of ${place}`,
  [Cause.Buses]: (place) => `Its data takes its turn on the bus of ${place}`,
  [Cause.StoreBuffer]: () => 'It goes into the store buffer, and the rest is off its path',
};

export function withTiming(
  { explanation, marks }: ExplainedRecord,
  time: RecordTime,
  machine: Machine,
  ledger: Ledger,
): Explanation {
  const nameOf = (place: number) =>
    place === STORE_BUFFER ? '' : place === Server.Memory ? 'memory' : cachesAndTlbs(machine)[place].name;
  const timed = new Map(
    explanation.steps.map((step) => [step, { before: [] as Step[], own: { ...step }, after: [] as Step[] }]),
  );
  for (const { operation, part, from, to, detail } of time.spans) {
    const mark = marks.find(({ operations }) => operations > operation) ?? marks.at(-1);
    const entry = mark && timed.get(mark.step);
    if (!entry) continue;
    const cause: Cause = part - ledger.firstCause;
    const cycles = ledger.inCycles(to - from);
    const isFromBuffer = cause === Cause.FullBuffers && to === from;
    const text = isFromBuffer
      ? `${nameOf(detail)}'s write buffer still has the data, so the levels below cost nothing`
      : WAIT_WORDS[cause]?.(nameOf(detail));
    const follows = cause === Cause.LinesInFlight || cause === Cause.LatePrefetches || mark.operations <= operation;
    if (text) entry[follows ? 'after' : 'before'].push({ depth: entry.own.depth, text, cycles });
    else entry.own.cycles += cycles;
    const isDram = machine.memory.dram !== null && (cause === Cause.MemoryReads || cause === Cause.MemoryWrites);
    if (isDram) entry.own.text += `: ${ROW_WORDS[detail & 3]} in bank ${detail >> 2}`;
  }
  const steps = [...timed.values()].flatMap(({ before, own, after }) => [...before, own, ...after]);
  return { ...explanation, cycles: ledger.inCycles(time.to - time.from), steps };
}
