import { distanceBetween } from '../../base/address';
import type { Snapshot, Stateful } from '../../base/snapshot';
import { Cause, type Ledger } from '../ledger';
import { type EventQueue, Priority, TimedEvent } from './event-queue';
import type { IssuePolicy } from './issue-policy';
import { Field, type OperationList } from './operations';
import type { Fill } from './pending-fills';
import type { TimedLevel } from './timed-level';
import type { BufferedWrite, WriteBuffer } from './write-buffer';

export const enum Role {
  /** The record's own path. Its time is the record's cost. */
  Demand,
  Prefetch,
  /** A write that a buffer has taken. */
  BufferedWrite,
  /** The fetch of a line, after a write buffer has supplied the bytes that the record wanted. */
  BackgroundFill,
}

/** How far a transaction has got with its current operation. */
export const enum Stage {
  Start,
  /** The record is a store, and all of its operations go to the store buffer together. */
  Store,
  HasStoreBuffer,
  /** Before a record's first operation, while earlier records have reserved its lines. */
  Dependences,
  HasWriteBuffer,
  HasMshr,
  HasArbiter,
  Done,
}

/** A read or a write that a transaction has sent down, and that has not returned. */
export class OpenRequest implements Stateful {
  /** Null for a write. */
  fill: Fill | null = null;
  holdsArbiter = false;
  rankBefore = 0;

  saveState(snapshot: Snapshot): void {
    const { fill, holdsArbiter, rankBefore } = this;
    snapshot.fields(this, { fill, holdsArbiter, rankBefore });
  }
}

/** What a transaction may use of the scheduler. */
export interface TransactionRunner {
  readonly queue: EventQueue;
  readonly ledger: Ledger;
  /** Takes the transaction through its operations until it must wait. */
  run(transaction: Transaction): void;
  /** Charges the record for the ticks from the transaction's time up to `until`. */
  charge(transaction: Transaction, part: number, until: number, detail: number): void;
}

/** One path through some of a record's operations. Its `time` may be ahead of the event queue's. */
export class Transaction extends TimedEvent implements BufferedWrite {
  role = Role.Demand;
  /** Offsets into `operations`: the current operation, the first one, and the end of the last one. */
  at = 0;
  first = 0;
  end = 0;
  stage = Stage.Start;
  time = 0.5;
  startedAt = 0.5;
  /** With critical word first: the time at which the rest of the line that it has read arrives. */
  lastByteAt = 0.5;
  /** The highest rank of any semaphore that it holds. */
  rank = 0;
  isFetching = false;
  isWalking = false;
  /** Fills that its look-ups have opened, and that its reads have yet to request. */
  readonly unrequestedFills: Fill[] = [];
  /** A stack, of which `depth` entries are in use. */
  private readonly requests: OpenRequest[] = [];
  depth = 0;
  /** For a buffered write. */
  buffer: WriteBuffer | null = null;
  writeHigh = 0;
  writeLow = 0;
  writeSize = 0;
  private waitCause = Cause.LinesInFlight;
  private waitDetail = 0;

  constructor(
    private readonly runner: TransactionRunner,
    public operations: OperationList,
    public issuer: IssuePolicy,
  ) {
    super();
  }

  get core(): number {
    return this.operations.core;
  }

  /** The innermost open request. */
  get request(): OpenRequest {
    return this.requests[this.depth - 1];
  }

  openRequest(): OpenRequest {
    if (this.depth === this.requests.length) this.requests.push(new OpenRequest());
    const request = this.requests[this.depth++];
    request.fill = null;
    request.holdsArbiter = false;
    request.rankBefore = this.rank;
    return request;
  }

  run(): void {
    this.runner.run(this);
  }

  /** How many bytes of a read it waits for. With critical word first, those are the bus words with the record's bytes. */
  bytesAwaited(high: number, low: number, size: number, { isCriticalWordFirst, busWidth }: TimedLevel): number {
    const { operations } = this;
    if (!isCriticalWordFirst || this.role !== Role.Demand || !this.hasOnlyReads || operations.size === 0) return size;
    if (this.isWalking) return Math.min(size, busWidth);
    const offset = distanceBetween(high, low, operations.high, operations.low);
    const [from, to] = [Math.max(0, offset), Math.min(size, offset + operations.size)];
    return from < to ? to - from + (from % busWidth) : size;
  }

  /** False inside a write-back, whose own fetch has no critical word. */
  private get hasOnlyReads(): boolean {
    for (let depth = 0; depth < this.depth; depth++) if (this.requests[depth].fill === null) return false;
    return true;
  }

  /** Moves its time on. `detail` is as in `TimingObserver.span`. */
  spend(part: number, until: number, detail: number): void {
    if (until <= this.time) return;
    if (this.role === Role.Demand) this.runner.charge(this, part, until, detail);
    this.time = until;
  }

  spendOn(cause: Cause, until: number, detail: number): void {
    this.spend(this.runner.ledger.firstCause + cause, until, detail);
  }

  /** Moves on by some words. Returns true, as a step that need not wait does. */
  advance(words: number = Field.Width): true {
    this.at += words;
    this.stage = Stage.Start;
    return true;
  }

  /** Passes over the current operation and all that it encloses. */
  skip(): true {
    return this.advance(this.operations.words[this.at + Field.Partner] + Field.Width);
  }

  /** Notes what it is about to wait for, and the stage at which it resumes. Returns false, as a step that must wait does. */
  block(cause: Cause, detail: number, stage: Stage): false {
    this.waitCause = cause;
    this.waitDetail = detail;
    this.stage = stage;
    return false;
  }

  resume(now: number): void {
    this.spendOn(this.waitCause, now, this.waitDetail);
    this.runner.queue.schedule(this, this.time, Priority.Work);
  }

  override saveState(snapshot: Snapshot): void {
    const { operations, issuer, role, at, first, end, stage, time, startedAt, lastByteAt, rank, depth } = this;
    const { isFetching, isWalking, buffer, writeHigh, writeLow, writeSize, waitCause, waitDetail } = this;
    super.saveState(snapshot);
    snapshot.fields(this, {
      operations,
      issuer,
      role,
      at,
      first,
      end,
      stage,
      time,
      startedAt,
      lastByteAt,
      rank,
      depth,
    });
    snapshot.fields(this, { isFetching, isWalking, buffer, writeHigh, writeLow, writeSize, waitCause, waitDetail });
    snapshot.lists(this.unrequestedFills, this.requests);
    snapshot.parts(this.requests);
  }
}
