import { Most } from '../../../src/base/most';
import { TimedEvent } from '../../../src/engine/codes/events';
import { MachineTrait, CacheTrait } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { highOf, lowOf } from '../base/address';
import { Block } from '../base/block';
import { checkFits, CLOCK_AT } from '../base/fixed-state';
import { Line } from '../base/line-table';
import { machineIs, anyCacheIs } from '../base/traits';
import { CacheSpec } from '../cache/spec';
import * as scheduler from '../host/scheduler';
import { current } from './access';

/**
 * Hears of all that takes time, and changes no count. Where each event has a fixed latency, it adds them up. Otherwise
 * it passes the events to the scheduler, which times the records later.
 */
@unmanaged
export class Clock {
  /** In ticks, by event: an access of each cache and TLB, and then each `TimedEvent`. */
  latencies: Block<f64> = Block.at<f64>(0);
  /** JavaScript takes these after each slice. */
  ticksByEvent: Block<f64> = Block.at<f64>(0);
  ticksByCore: Block<f64> = Block.at<f64>(0);
  /** What the current record has cost so far. */
  pending: f64 = 0;
  private caches: i32 = 0;

  @inline
  get timesLater(): bool {
    return machineIs(MachineTrait.TimedLater);
  }

  setUp(caches: i32): void {
    this.caches = caches;
    this.ticksByCore = Block.of<f64>(Most.Cores);
    this.latencies = Block.of<f64>(caches + TimedEvent.Count);
    this.ticksByEvent = Block.of<f64>(caches + TimedEvent.Count);
  }

  @inline
  lookUp(cache: CacheSpec, line: Line, isMiss: bool): void {
    if (this.timesLater) scheduler.lookUp(cache.id, line, isMiss);
    else this.charge(cache.index);
  }

  @inline
  beginRequest(cache: CacheSpec, kind: Operation, address: u64, size: i32): void {
    if (this.timesLater) scheduler.beginRequest(cache.id, kind, highOf(address), lowOf(address), size);
  }

  @inline
  endRequest(): void {
    if (this.timesLater) scheduler.endRequest();
  }

  /** A transfer or an upgrade. */
  coherence(): void {
    if (this.timesLater) scheduler.coherence();
    else this.charge(this.caches + TimedEvent.Coherence);
  }

  memory(kind: Operation, address: u64, size: i32): void {
    if (this.timesLater) scheduler.memory(kind, highOf(address), lowOf(address), size);
    else this.charge(this.caches + (kind == Operation.Write ? TimedEvent.MemoryWrite : TimedEvent.MemoryRead));
  }

  /** The events until `endPrefetch` are off the record's path. */
  @inline
  beginPrefetch(cache: CacheSpec): void {
    current.prefetchDepth++;
    if (this.timesLater) scheduler.beginPrefetch(cache.id);
  }

  @inline
  endPrefetch(): void {
    if (this.timesLater) scheduler.endPrefetch();
    current.prefetchDepth--;
  }

  beginWalk(): void {
    current.isPageWalk = true;
    if (this.timesLater) scheduler.beginWalk();
    else this.charge(this.caches + TimedEvent.PageWalk);
  }

  endWalk(): void {
    if (this.timesLater) scheduler.endWalk();
    current.isPageWalk = false;
  }

  /** Returns the record's ticks, or zero if it is timed later. */
  @inline
  endRecord(core: i32, record: i32): f64 {
    const ticks = this.pending;
    if (this.timesLater) scheduler.endRecord(core, record);
    this.ticksByCore[core] += ticks;
    this.pending = 0;
    return ticks;
  }

  /** Stands for accesses of records that only hit. The scheduler finds those in the slice by itself. */
  plainHits(core: i32, cache: CacheSpec, count: i32): void {
    const ticks = this.latencies[cache.index] * (count as f64);
    this.ticksByEvent[cache.index] += ticks;
    this.ticksByCore[core] += ticks;
  }

  @inline
  private charge(event: i32): void {
    if (anyCacheIs(CacheTrait.Prefetches) && current.prefetchDepth > 0) return;
    const latency = this.latencies[event];
    this.ticksByEvent[anyCacheIs(CacheTrait.Tlb) && current.isPageWalk ? this.caches + TimedEvent.PageWalk : event] +=
      latency;
    this.pending += latency;
  }
}

export const clock = changetype<Clock>(CLOCK_AT);
checkFits<Clock>();
