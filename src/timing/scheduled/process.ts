import { distanceBetween } from '../../base/address';
import { Cause } from '../ledger';
import { Rank, TimedEvent } from './event-queue';
import type { Fill } from './fills';
import { Program } from './operations';
import type { Scheduler } from './scheduler';
import type { Starter } from './starter';
import type { Station } from './station';
import { step } from './steps';
import type { WriteBuffer } from './write-buffer';

export const enum Role {
  /** The record's own path, whose time is its cost. */
  Record,
  Prefetch,
  /** A write that a buffer has taken. */
  Buffered,
  /** The fetch of a line whose wanted bytes a write buffer has already supplied. */
  Leftover,
}

/** A request that a process has sent down and not got back. */
export class Frame {
  fill: Fill | null = null;
  holdsArbiter = false;
  rankBefore = 0;
}

const NO_PROGRAM = new Program();

/** Goes through some of a record's operations, waiting where it must. Its `time` may be ahead of the queue's. */
export class Process extends TimedEvent {
  program = NO_PROGRAM;
  lane: Starter | null = null;
  role = Role.Record;
  /** Offsets into the program: the operation in hand, its first, and the end of its last. */
  at = 0;
  first = 0;
  end = 0;
  /** How far it has got with that operation. */
  stage = 0;
  time = 0.5;
  startedAt = 0.5;
  /** When the rest of what it has read will have arrived. */
  tail = 0.5;
  /** The highest rank of any gate that it holds. */
  rank = 0;
  isFetching = false;
  isWalking = false;
  /** Lines that it has listed as on their way, and not yet asked for. */
  readonly listed: Fill[] = [];
  private readonly frames: Frame[] = [];
  depth = 0;
  /** For a buffered write. */
  buffer: WriteBuffer | null = null;
  writeHigh = 0;
  writeLow = 0;
  writeSize = 0;
  private waitCause = Cause.LinesInFlight;
  private waitPlace = 0;

  constructor(readonly scheduler: Scheduler) {
    super();
  }

  get frame(): Frame {
    return this.frames[this.depth - 1];
  }

  pushFrame(): Frame {
    if (this.depth === this.frames.length) this.frames.push(new Frame());
    const frame = this.frames[this.depth++];
    frame.fill = null;
    frame.holdsArbiter = false;
    frame.rankBefore = this.rank;
    return frame;
  }

  run(): void {
    const { queue } = this.scheduler;
    while (this.at < this.end) {
      if (this.time > queue.now) return queue.schedule(this, this.time, Rank.Work);
      if (!step(this)) return;
    }
    // A record's end can be noted in advance. What the others free must wait for its time.
    if (this.role !== Role.Record && this.time > queue.now) queue.schedule(this, this.time, Rank.Work);
    else this.scheduler.finish(this);
  }

  /** How many bytes of a read from a level it waits for: those of every word of the bus that has some of its own. */
  wantedOf(high: number, low: number, size: number, { isCriticalWordFirst, busWidth }: Station): number {
    if (!isCriticalWordFirst || this.role !== Role.Record || !this.readsOnly || this.program.size === 0) return size;
    if (this.isWalking) return Math.min(size, busWidth);
    const offset = distanceBetween(high, low, this.program.high, this.program.low);
    const [from, to] = [Math.max(0, offset), Math.min(size, offset + this.program.size)];
    return from < to ? to - from + (from % busWidth) : size;
  }

  /** Whether every request that it has sent down is a read, and not the fetch that a write-back needs. */
  private get readsOnly(): boolean {
    for (let depth = 0; depth < this.depth; depth++) if (this.frames[depth].fill === null) return false;
    return true;
  }

  /** Moves its time on. `detail` is as in `TimingObserver.span`. */
  spend(part: number, until: number, detail: number): void {
    if (until <= this.time) return;
    if (this.role === Role.Record) this.scheduler.charge(this, part, until, detail);
    this.time = until;
  }

  spendOn(cause: Cause, until: number, detail: number): void {
    this.spend(this.scheduler.ledger.firstCause + cause, until, detail);
  }

  /** Says what it is about to wait for, and where it will go on. Returns false, as a step that must wait does. */
  block(cause: Cause, place: number, stage: number): false {
    this.waitCause = cause;
    this.waitPlace = place;
    this.stage = stage;
    return false;
  }

  resume(now: number): void {
    this.spendOn(this.waitCause, now, this.waitPlace);
    this.scheduler.queue.schedule(this, this.time, Rank.Work);
  }
}
