import type { Snapshot, Stateful } from '../../base/snapshot';
import { sum } from '../../base/words';
import type { CacheSpec, LevelTiming } from '../../engine/machine';
import type { WaitCounts } from '../statistics';
import type { EventQueue } from './event-queue';
import { PendingFills } from './pending-fills';
import { Reservations } from './reservations';
import { Semaphore } from './semaphore';
import { WriteBuffer } from './write-buffer';

/** Where each of the `WaitCounts` is in a level's `waits`. */
export const enum Wait {
  Merges,
  LatePrefetches,
  MshrStalls,
  BankConflicts,
  ArbiterStalls,
  BufferStalls,
  BufferHits,
  Count,
}

/** Some banks, or one bus. Each serves one request at a time, first come, first served. */
export class SerialResources implements Stateful {
  private readonly freeAt: Float64Array;

  constructor(readonly count: number) {
    this.freeAt = new Float64Array(count);
  }

  /** Books one of them for `length` ticks, at `from` or as soon after as it is free. Returns the start. */
  book(which: number, from: number, length: number): number {
    const start = this.freeAt[which] > from ? this.freeAt[which] : from;
    this.freeAt[which] = start + length;
    return start;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.freeAt);
  }
}

/** What requests from above contend for at a cache or at memory. Times are in ticks. */
export class TimedLevel implements Stateful {
  readonly waits = new Float64Array(Wait.Count);
  readonly arbiter: Semaphore | null;
  /** Reads that have entered this level and not yet returned. */
  pendingReads = 0;
  readonly buffersAbove: WriteBuffer[] = [];
  readonly bus: SerialResources | null;
  readonly isCriticalWordFirst: boolean;
  readonly hasBanks: boolean;
  readonly busWidth: number;
  private readonly banks: SerialResources | null;
  private readonly bankBusy: number | null;
  private readonly bankBits: number;

  constructor(
    timing: LevelTiming,
    /** An index into `cachesAndTlbs`, or `Server.Memory`. */
    readonly index: number,
    /** A transaction acquires semaphores only in rising rank, which rules out deadlock. */
    readonly rank: number,
    /** The ticks in a cycle of this level's clock. */
    readonly cycle: number,
    bankUnit: number,
  ) {
    this.arbiter = timing.arbiter && new Semaphore(1, timing.arbiter);
    this.bus = timing.bus && new SerialResources(1);
    this.busWidth = timing.bus?.width ?? 0;
    this.isCriticalWordFirst = timing.bus?.criticalWordFirst ?? false;
    this.banks = timing.banks > 0 ? new SerialResources(timing.banks) : null;
    this.hasBanks = timing.banks > 0;
    this.bankBusy = timing.bankBusy === null ? null : timing.bankBusy * cycle;
    this.bankBits = 31 - Math.clz32(bankUnit);
  }

  /** Returns the time at which an access that arrives `now` gets its bank. */
  bookBank(high: number, low: number, now: number, latency: number): number {
    const { banks, bankBits } = this;
    if (banks === null) return now;
    const unitsPerHigh = 2 ** (32 - bankBits) % banks.count;
    const bank = (((high >>> 0) % banks.count) * unitsPerHigh + (low >>> bankBits)) % banks.count;
    const start = banks.book(bank, now, this.bankBusy ?? latency);
    if (start > now) this.waits[Wait.BankConflicts]++;
    return start;
  }

  timeOnBus(bytes: number): number {
    return Math.ceil(bytes / this.busWidth) * this.cycle;
  }

  noteReadDone(): void {
    if (--this.pendingReads === 0) for (const buffer of this.buffersAbove) buffer.wake();
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { pendingReads: this.pendingReads });
    snapshot.arrays(this.waits);
    snapshot.parts([this.arbiter, this.bus, this.banks]);
  }
}

export function waitCountsOf(levels: TimedLevel[]): WaitCounts {
  const total = (wait: Wait) => sum(levels.map(({ waits }) => waits[wait]));
  return {
    merges: total(Wait.Merges),
    latePrefetches: total(Wait.LatePrefetches),
    mshrStalls: total(Wait.MshrStalls),
    bankConflicts: total(Wait.BankConflicts),
    arbiterStalls: total(Wait.ArbiterStalls),
    bufferStalls: total(Wait.BufferStalls),
    bufferHits: total(Wait.BufferHits),
  };
}

export interface CacheWiring {
  /** Numbers every instance of every cache and TLB. Operations name their cache by it. */
  id: number;
  /** For the cache's write buffer. */
  drainOrder: number;
  queue: EventQueue;
  cycle: number;
  /** The ledger's part that the cache's own latencies are charged to. */
  part: number;
  /** Whether the cache could pass a line to another core. */
  canSupply: boolean;
  /** Null below the last TLB. */
  instructionsBelow: TimedLevel | null;
  dataBelow: TimedLevel | null;
}

/** One instance of a cache or a TLB. */
export class TimedCache extends TimedLevel {
  readonly id: number;
  readonly part: number;
  readonly lineSize: number;
  readonly hitLatency: number;
  readonly missLatency: number;
  readonly fillLatency: number;
  readonly fills: PendingFills;
  readonly reservations: Reservations;
  readonly isShared: boolean;
  readonly canSupply: boolean;
  readonly mshrs: Semaphore | null;
  readonly buffer: WriteBuffer | null;
  readonly instructionsBelow: TimedLevel | null;
  readonly dataBelow: TimedLevel | null;

  constructor(
    spec: CacheSpec,
    index: number,
    rank: number,
    { id, drainOrder, queue, cycle, part, canSupply, instructionsBelow, dataBelow }: CacheWiring,
  ) {
    super(spec, index, rank, cycle, spec.line);
    this.id = id;
    this.part = part;
    this.lineSize = spec.line | 0;
    this.hitLatency = spec.latency * cycle;
    this.missLatency = spec.missLatency * cycle;
    this.fillLatency = spec.fillLatency * cycle;
    this.fills = new PendingFills(queue, spec.line);
    this.reservations = new Reservations(spec.line);
    this.isShared = spec.sharedBy > 1;
    this.canSupply = canSupply;
    this.mshrs = spec.mshrs > 0 ? new Semaphore(spec.mshrs) : null;
    this.buffer = spec.writeBuffer > 0 ? new WriteBuffer(queue, spec.writeBuffer, dataBelow, drainOrder) : null;
    this.instructionsBelow = instructionsBelow;
    this.dataBelow = dataBelow;
    if (this.buffer) dataBelow?.buffersAbove.push(this.buffer);
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.parts([this.fills, this.reservations, this.mshrs, this.buffer]);
  }
}
