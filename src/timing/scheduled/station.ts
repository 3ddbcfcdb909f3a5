import type { CacheSpec, LevelTiming } from '../../engine/machine';
import { Claims } from './claims';
import type { EventQueue } from './event-queue';
import { Fills } from './fills';
import { Gate } from './gate';
import { WriteBuffer } from './write-buffer';

export const enum Wait {
  /** Hits that waited for a line that an earlier miss had asked for, or that a prefetch had. */
  Merges,
  LatePrefetches,
  MshrStalls,
  BankConflicts,
  ArbiterStalls,
  BufferStalls,
  /** Reads that the write buffer served. */
  BufferHits,
  Count,
}

/** Something that serves one user at a time, in the order in which they come. */
export class Turns {
  private readonly freeAt: Float64Array;

  constructor(readonly count: number) {
    this.freeAt = new Float64Array(count);
  }

  /** Returns when the turn starts. */
  take(which: number, from: number, length: number): number {
    const start = this.freeAt[which] > from ? this.freeAt[which] : from;
    this.freeAt[which] = start + length;
    return start;
  }
}

/** A level, as requests from above meet it. Times are in ticks. */
export class Station {
  readonly waits = new Float64Array(Wait.Count);
  readonly arbiter: Gate | null;
  /** Reads that are here or below. */
  reads = 0;
  readonly buffersAbove: WriteBuffer[] = [];
  readonly bus: Turns | null;
  readonly isCriticalWordFirst: boolean;
  readonly hasBanks: boolean;
  readonly busWidth: number;
  private readonly banks: Turns | null;
  private readonly bankBusy: number | null;
  private readonly bankBits: number;

  /** A process takes gates only in rising `rank`, which rules out deadlock. */
  constructor(
    timing: LevelTiming,
    /** An index into `cachesAndTlbs`, or `Server.Memory`. */
    readonly index: number,
    readonly rank: number,
    readonly cycle: number,
    bankUnit: number,
  ) {
    this.arbiter = timing.arbiter && new Gate(1, timing.arbiter);
    this.bus = timing.bus && new Turns(1);
    this.busWidth = timing.bus?.width ?? 0;
    this.isCriticalWordFirst = timing.bus?.criticalWordFirst ?? false;
    this.banks = timing.banks > 0 ? new Turns(timing.banks) : null;
    this.hasBanks = timing.banks > 0;
    this.bankBusy = timing.bankBusy === null ? null : timing.bankBusy * cycle;
    this.bankBits = 31 - Math.clz32(bankUnit);
  }

  /** Returns when an access that arrives `now` has its bank. */
  takeBank(high: number, low: number, now: number, latency: number): number {
    const { banks, bankBits } = this;
    if (banks === null) return now;
    const unitsPerHigh = 2 ** (32 - bankBits) % banks.count;
    const bank = (((high >>> 0) % banks.count) * unitsPerHigh + (low >>> bankBits)) % banks.count;
    const start = banks.take(bank, now, this.bankBusy ?? latency);
    if (start > now) this.waits[Wait.BankConflicts]++;
    return start;
  }

  timeOnBus(bytes: number): number {
    return Math.ceil(bytes / this.busWidth) * this.cycle;
  }

  noteReadDone(): void {
    if (--this.reads === 0) for (const buffer of this.buffersAbove) buffer.wake();
  }
}

export interface CacheSurroundings {
  /** Among all of them. */
  number: number;
  /** Of its write buffer. */
  drainOrder: number;
  queue: EventQueue;
  cycle: number;
  /** Where its own latencies are charged. */
  part: number;
  canSupply: boolean;
  /** Null below the last TLB. */
  instructionsBelow: Station | null;
  dataBelow: Station | null;
}

/** One instance of a cache or a TLB. */
export class CacheStation extends Station {
  readonly number: number;
  readonly part: number;
  readonly lineSize: number;
  readonly hitLatency: number;
  readonly missLatency: number;
  readonly fillLatency: number;
  readonly fills: Fills;
  readonly claims: Claims;
  readonly isShared: boolean;
  /** Whether it could pass a line to another core. */
  readonly canSupply: boolean;
  readonly mshrs: Gate | null;
  readonly buffer: WriteBuffer | null;
  readonly instructionsBelow: Station | null;
  readonly dataBelow: Station | null;

  constructor(
    spec: CacheSpec,
    index: number,
    rank: number,
    { number, drainOrder, queue, cycle, part, canSupply, instructionsBelow, dataBelow }: CacheSurroundings,
  ) {
    super(spec, index, rank, cycle, spec.line);
    this.number = number;
    this.part = part;
    this.lineSize = spec.line | 0;
    this.hitLatency = spec.latency * cycle;
    this.missLatency = spec.missLatency * cycle;
    this.fillLatency = spec.fillLatency * cycle;
    this.fills = new Fills(queue, spec.line);
    this.isShared = spec.sharedBy > 1;
    this.claims = new Claims(spec.line, this.isShared);
    this.canSupply = canSupply;
    this.mshrs = spec.mshrs > 0 ? new Gate(spec.mshrs) : null;
    this.buffer = spec.writeBuffer > 0 ? new WriteBuffer(queue, spec.writeBuffer, dataBelow, drainOrder) : null;
    this.instructionsBelow = instructionsBelow;
    this.dataBelow = dataBelow;
  }
}
