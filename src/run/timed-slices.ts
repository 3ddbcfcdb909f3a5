import type { Slice, TimedSlice, WhenTimed } from '../analysis/records/record-observer';
import type { TimingModel } from '../timing';
import { ScheduledClock } from '../timing/scheduler/clock';
import type { Ledger } from '../timing/ledger';
import type { TimingObserver } from '../timing/observer';

interface Waiting {
  firstRecord: number;
  slice: TimedSlice;
  untimed: number;
  ticksByPart: Float64Array;
  /** By core. */
  elapsed: Float64Array;
  listeners: WhenTimed[];
}

/**
 * Hands each slice back to those who wait for its cycles, in order. A scheduled record's cost may depend on later
 * records, so its slice is kept until then.
 */
export class TimedSlices implements TimingObserver {
  private readonly ledger: Ledger;
  private readonly scheduled: ScheduledClock | null;
  private readonly waiting: Waiting[] = [];
  private records = 0;
  /** The ledger as the last slice left it. */
  private readonly ticksBefore: Float64Array;
  private readonly elapsedByCore: Float64Array;

  constructor(clock: TimingModel) {
    this.ledger = clock.ledger;
    this.scheduled = clock instanceof ScheduledClock ? clock : null;
    this.ticksBefore = new Float64Array(this.ledger.ticksByPart.length);
    this.elapsedByCore = new Float64Array(this.ledger.ticksByCore.length);
  }

  /** Before the slice is simulated. Returns the list that its listeners are to be added to. */
  open(slice: Slice, isObserved: boolean): WhenTimed[] {
    const { scheduled } = this;
    const count = slice.to - slice.from;
    const listeners: WhenTimed[] = [];
    this.records += count;
    if (!isObserved) return listeners;
    if (scheduled?.observer === null) scheduled.observe(this);
    this.waiting.push({
      firstRecord: this.records - count,
      slice: viewOf(slice, scheduled ? new Float64Array(count) : slice.results.cycles.subarray(slice.from, slice.to)),
      untimed: scheduled ? count : 0,
      ticksByPart: new Float64Array(this.ticksBefore.length),
      elapsed: new Float64Array(this.elapsedByCore.length),
      listeners,
    });
    return listeners;
  }

  /** After it has been, and when the trace has ended. */
  deliver(): void {
    const { waiting } = this;
    while (waiting.length > 0 && waiting[0].untimed === 0) {
      const [next] = waiting.splice(0, 1);
      const spent = this.scheduled ? this.spentIn(next) : this.spentSinceLast();
      for (const listener of next.listeners) listener({ ...next.slice, ...spent });
    }
    // The batch and its results are about to be used again.
    const last = waiting.at(-1);
    if (last) last.slice = copyOf(last.slice);
  }

  startCounting(): void {
    this.ticksBefore.fill(0);
    this.elapsedByCore.fill(0);
  }

  span(record: number, _operation: number, part: number, from: number, to: number): void {
    const waiting = this.waitingFor(record);
    if (waiting) waiting.ticksByPart[part] += to - from;
  }

  done(record: number, core: number, from: number, to: number, isFetch: boolean): void {
    const waiting = this.waitingFor(record);
    if (!waiting) return;
    const { ledger } = this;
    const execution = isFetch ? ledger.timeBase.ticksPerCycle : 0;
    waiting.slice.cycles[record - waiting.firstRecord] = ledger.inCycles(to - from);
    waiting.untimed--;
    if (ledger.elapsedByCore === null) waiting.elapsed[core] += to - from + execution;
    else waiting.elapsed[core] = Math.max(waiting.elapsed[core], to + execution - (this.scheduled?.origin ?? 0));
  }

  private waitingFor(record: number): Waiting | undefined {
    const { waiting } = this;
    let place = waiting.length - 1;
    while (place >= 0 && waiting[place].firstRecord > record) place--;
    return place < 0 ? undefined : waiting[place];
  }

  private spentIn({ ticksByPart, elapsed }: Waiting): Pick<TimedSlice, 'parts' | 'elapsed'> {
    const { ledger, elapsedByCore } = this;
    elapsed.forEach((ticks, core) => {
      elapsedByCore[core] = ledger.elapsedByCore ? Math.max(elapsedByCore[core], ticks) : elapsedByCore[core] + ticks;
    });
    return { parts: ledger.cyclesOfParts(ticksByPart), elapsed: ledger.inCycles(Math.max(...elapsedByCore)) };
  }

  private spentSinceLast(): Pick<TimedSlice, 'parts' | 'elapsed'> {
    const { ledger, ticksBefore } = this;
    const parts = ledger.cyclesOfParts(ledger.ticksByPart.map((ticks, part) => ticks - ticksBefore[part]));
    ticksBefore.set(ledger.ticksByPart);
    return { parts, elapsed: Math.max(...this.elapsedByCore.map((_, core) => ledger.cyclesOf(core))) };
  }
}

function viewOf({ batch, results, from, to, isWarmup }: Slice, cycles: Float64Array): TimedSlice {
  return {
    lines: batch.lines.subarray(from, to),
    operations: batch.operations.subarray(from, to),
    cores: batch.cores.subarray(from, to),
    results: results.results.subarray(from, to),
    notes: results.notes.subarray(from, to),
    hitChances: results.hitChances.subarray(from, to),
    cycles,
    isWarmup,
    parts: [],
    elapsed: 0,
  };
}

function copyOf(slice: TimedSlice): TimedSlice {
  const { lines, operations, cores, results, notes, hitChances } = slice;
  return {
    ...slice,
    ...{ lines: lines.slice(), operations: operations.slice(), cores: cores.slice() },
    ...{ results: results.slice(), notes: notes.slice(), hitChances: hitChances.slice() },
  };
}
