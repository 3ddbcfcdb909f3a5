import { Operation } from '../../trace/records';
import type { CoherenceLink } from '../coherence/link';
import type { CurrentAccess } from '../core/current-access';
import { Counter } from '../counters';
import type { Clock } from '../events/clock';
import type { VictimTaker } from '../inclusion/caches-below';
import type { Level, RequestKind } from '../level';
import type { Rules } from '../machine';
import { Outcome, type Result, resultOf, serverOf } from '../result';
import type { CacheEvents } from './cache-events';
import type { CacheView } from './cache-view';
import type { Subblocks } from './subblocks';
import type { WholeRequest } from './whole-request';

/** A line that has been replaced and must still be sent down: its row if it is dirty, negated if not, or zero for none. */
export type Victim = number;

export interface DownlinkWiring {
  rules: Rules;
  current: CurrentAccess;
  clock: Clock;
  instructionsBelow: Level;
  dataBelow: Level;
  /** A TLB asks below for the address itself, since pages there may be of another size. */
  isTlb?: boolean;
  /** The next cache down, if it is exclusive. */
  victimTaker?: VictimTaker | null;
}

export interface DownlinkParts {
  cache: CacheView;
  events: CacheEvents;
  subblocks: Subblocks | null;
  whole: WholeRequest | null;
  coherence: CoherenceLink | null;
}

/** Everything that one cache asks of the level below it: fetches, writes that it passes on, and write-backs. */
export class Downlink {
  readonly victimTaker: VictimTaker | null;
  readonly writesBackSilently: boolean;
  private readonly cache: CacheView;
  private readonly counters: Float64Array;
  private readonly subblocks: Subblocks | null;
  private readonly whole: WholeRequest | null;
  private readonly coherence: CoherenceLink | null;
  private readonly current: CurrentAccess;
  private readonly clock: Clock;
  private readonly instructionsBelow: Level;
  private readonly dataBelow: Level;
  private readonly isTlb: boolean;
  private readonly lineSize: number;
  private readonly subblockSize: number;

  constructor(wiring: DownlinkWiring, parts: DownlinkParts) {
    this.cache = parts.cache;
    this.counters = parts.events.counters;
    this.subblocks = parts.subblocks;
    this.whole = parts.whole;
    this.coherence = parts.coherence;
    this.current = wiring.current;
    this.clock = wiring.clock;
    this.instructionsBelow = wiring.instructionsBelow;
    this.dataBelow = wiring.dataBelow;
    this.victimTaker = wiring.victimTaker ?? null;
    this.isTlb = wiring.isTlb ?? false;
    this.writesBackSilently = wiring.rules.writebacks === 'silent';
    this.lineSize = parts.cache.spec.line | 0;
    this.subblockSize = parts.cache.spec.subblock | 0;
  }

  /** Reads what a demand miss lacks. */
  fetch(kind: RequestKind, high: number, low: number, size: number): Result {
    const { whole } = this;
    if (this.isTlb) return this.read(kind, high, low, 1);
    if (whole === null) return this.readSubblocks(kind, high, low, size);
    this.counters[Counter.BytesIn] += this.spanOf(low, size);
    if (whole.hasFetched) return resultOf(Outcome.Hit, this.cache.index);
    whole.hasFetched = true;
    return this.read(kind, whole.high, whole.low, whole.size);
  }

  /** Reads the sub-blocks that a range touches. In a cache that has none, that is the line. */
  readSubblocks(kind: RequestKind, high: number, low: number, size: number): Result {
    const span = this.spanOf(low, size);
    this.counters[Counter.BytesIn] += span;
    return this.read(kind, high, low & -this.subblockSize, span);
  }

  /** Sends on a write that this cache has been asked for. Returns who served it. */
  passWrite(high: number, low: number, size: number): number {
    if (this.whole === null) return this.write(high, low, size);
    this.whole.passesWrite = true;
    return this.cache.index;
  }

  /** Returns who served it. */
  write(high: number, low: number, size: number): number {
    this.counters[Counter.BytesOut] += size;
    return serverOf(this.ask(this.dataBelow, Operation.Write, high, low, size));
  }

  sendVictim(victim: Victim): void {
    const { coherence, victimTaker } = this;
    coherence?.beginVictim();
    if (victimTaker === null) this.writeBack(victim);
    else this.handOver(victim, victimTaker);
    coherence?.endVictim();
  }

  /** Sends a dirty line down or, in a cache with sub-blocks, the `unsent` ones. */
  writeBack(line: number): void {
    this.counters[Counter.Writebacks]++;
    if (this.writesBackSilently) return;
    const high = this.cache.lines.highOf(line);
    const low = this.cache.lines.lowOf(line);
    if (this.subblocks === null) this.sendDirty(high, low, this.lineSize);
    else this.sendUnsent(this.subblocks, high, low);
  }

  /** Sends dirty bytes of a line that stays here or above, and so goes past an exclusive cache below. */
  sendLine(high: number, low: number, size: number): void {
    if (this.victimTaker === null) return void this.write(high, low, size);
    this.counters[Counter.BytesOut] += size;
    this.victimTaker.writePast(this.cache, high, low);
  }

  private sendUnsent(subblocks: Subblocks, high: number, low: number): void {
    subblocks.forEachRun(subblocks.unsent, (offset, size) => this.sendDirty(high, low + offset, size));
  }

  private sendDirty(high: number, low: number, size: number): void {
    this.current.tracer?.send(this.cache, high, low, size, 'write-back');
    this.sendLine(high, low, size);
    this.current.tracer?.arrived();
  }

  private handOver(victim: Victim, taker: VictimTaker): void {
    const { cache, counters, lineSize } = this;
    const high = cache.lines.highOf(Math.abs(victim));
    const low = cache.lines.lowOf(Math.abs(victim));
    const isDirty = victim > 0 && !this.writesBackSilently;
    if (victim > 0) counters[Counter.Writebacks]++;
    this.current.tracer?.send(cache, high, low, lineSize, isDirty ? 'write-back' : 'victim');
    if (taker.takeVictim(cache, high, low, isDirty)) counters[Counter.BytesOut] += lineSize;
    this.current.tracer?.arrived();
  }

  private spanOf(low: number, size: number): number {
    return ((low & (this.subblockSize - 1)) + size + this.subblockSize - 1) & -this.subblockSize;
  }

  private read(cause: RequestKind, high: number, low: number, size: number): Result {
    const isFetch = cause === Operation.Fetch;
    const below = isFetch ? this.instructionsBelow : this.dataBelow;
    return this.ask(below, isFetch ? Operation.Fetch : Operation.Read, high, low, size);
  }

  private ask(below: Level, kind: RequestKind, high: number, low: number, size: number): Result {
    this.clock.beginRequest(this.cache, kind, high, low, size);
    const result = below.request(kind, high, low, size);
    this.clock.endRequest();
    return result;
  }
}
