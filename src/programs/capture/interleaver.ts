import { LIMITS } from '../../base/limits';
import type { Operation } from '../../trace/records';

/** No thread is further ahead of one that is ready than this; it is twice the recorder's quantum. */
const LONGEST_LEAD = 2048;
const WIDTH = 5;
/** In place of an operation. */
const ACTION = -1;

class Strand {
  clock = 0;
  core = -1;
  /** For each event: its time, operation, address, size and code. */
  events = new Float64Array(WIDTH * 2 * LONGEST_LEAD);
  first = 0;
  end = 0;
  readonly actions: (() => void)[] = [];

  constructor(readonly thread: number) {}

  add(operation: number, address: number, size: number, code: number): void {
    if (this.end === this.events.length) this.makeRoom();
    const { events, end } = this;
    events[end] = this.clock;
    events[end + 1] = operation;
    events[end + 2] = address;
    events[end + 3] = size;
    events[end + 4] = code;
    this.end += WIDTH;
  }

  private makeRoom(): void {
    const waiting = this.events.subarray(this.first, this.end);
    if (2 * waiting.length > this.events.length) this.events = new Float64Array(2 * this.events.length);
    this.events.set(waiting);
    [this.first, this.end] = [0, waiting.length];
  }
}

/** Puts the threads' accesses in the order of their clocks, and of a tie, the older thread first. A thread takes the lowest free core. */
export class Interleaver {
  /** The most that have been in use at once. */
  cores = 1;
  private strands: Strand[] = [];
  private current = new Strand(0);
  private readonly threadsOnCores: number[] = [];
  private sinceEmitting = 0;

  constructor(
    private readonly emit: (operation: Operation, core: number, address: number, size: number, code: number) => void,
  ) {}

  get thread(): number {
    return this.current.thread;
  }

  switchTo(thread: number, clock: number): void {
    this.emitBefore(clock);
    this.current = this.strands.find((strand) => strand.thread === thread) ?? new Strand(thread);
    if (!this.strands.includes(this.current))
      this.strands = [...this.strands, this.current].sort((a, b) => a.thread - b.thread);
    this.current.clock = clock;
  }

  access(operation: Operation, address: number, size: number, code: number): void {
    const { current } = this;
    current.add(operation, address, size, code);
    current.clock++;
    if (++this.sinceEmitting > LONGEST_LEAD) this.emitBefore(current.clock - LONGEST_LEAD);
  }

  /** Does something at this point of the current thread. */
  inTurn(action: () => void): void {
    this.current.actions.push(action);
    this.current.add(ACTION, 0, 0, 0);
  }

  threadEnds(): void {
    const { current } = this;
    this.inTurn(() => {
      if (current.core >= 0) this.threadsOnCores[current.core]--;
      this.strands = this.strands.filter((strand) => strand !== current);
    });
  }

  finish(): void {
    this.emitBefore(Infinity);
  }

  private emitBefore(limit: number): void {
    this.sinceEmitting = 0;
    for (;;) {
      let [earliest, time, nextTime]: [Strand | undefined, number, number] = [undefined, limit, limit];
      for (const strand of this.strands) {
        const own = strand.first < strand.end ? strand.events[strand.first] : Infinity;
        nextTime = Math.min(nextTime, Math.max(own, time));
        if (own >= time) continue;
        earliest = strand;
        time = own;
      }
      if (!earliest) return;
      do this.emitFirstOf(earliest);
      while (earliest.first < earliest.end && earliest.events[earliest.first] < nextTime);
    }
  }

  private emitFirstOf(strand: Strand): void {
    const { events, first } = strand;
    strand.first += WIDTH;
    if (strand.core < 0) strand.core = this.takeCore();
    if (events[first + 1] === ACTION) strand.actions.shift()?.();
    else this.emit(events[first + 1], strand.core, events[first + 2], events[first + 3], events[first + 4]);
  }

  /** Past the limit, threads share cores. */
  private takeCore(): number {
    const { threadsOnCores: counts } = this;
    if (!counts.includes(0) && counts.length < LIMITS.cores) this.cores = counts.push(0);
    const core = counts.indexOf(Math.min(...counts));
    counts[core]++;
    return core;
  }
}
