import type { DramSpec } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Cause } from '../ledger';
import { type EventQueue, Rank, TimedEvent } from '../scheduled/event-queue';
import type { Process } from '../scheduled/process';
import type { Station } from '../scheduled/station';
import { Channel, RowState } from './channel';
import { isOlder, type Request, RequestQueue } from './request-queue';

/** Where each of a bank's counts is. The first three are by `RowState`. */
export const enum BankCount {
  Refreshes = 3,
  Width,
}

/** Added to the turn of an instruction fetch. */
const AFTER_ALL_DATA = 2 ** 52;

/** The memory controller: in each cycle it starts the best request that is schedulable. Its times are in its own cycles. */
export class Dram extends TimedEvent {
  /** By bank, then `BankCount`. */
  readonly counts: Float64Array;
  readonly channel: Channel;
  /** By bank, and those of them that are not empty. */
  private readonly queues: RequestQueue[][];
  private readonly busy: RequestQueue[] = [];
  private added = 0;
  private refreshes = 0;
  private nextCycle = 0;

  constructor(
    private readonly spec: DramSpec,
    private readonly station: Station,
    private readonly queue: EventQueue,
  ) {
    super();
    this.counts = new Float64Array(spec.banks * BankCount.Width);
    this.channel = new Channel(spec);
    this.queues = Array.from({ length: spec.banks }, () => []);
  }

  add(process: Process, isWrite: boolean, high: number, low: number, size: number): void {
    const { spec, station } = this;
    const unitsOf = (bytes: number) => (high >>> 0) * (2 ** 32 / bytes) + Math.floor((low >>> 0) / bytes);
    const cyclesFor = (bytes: number) => Math.ceil(bytes / spec.burst) * spec.data;
    const arrival = Math.ceil(process.time / station.cycle);
    const row = Math.floor(unitsOf(spec.rowSize) / spec.banks);
    const request = {
      process,
      isWrite,
      bank: Math.floor((low >>> 0) / spec.interleave) % spec.banks,
      row: spec.rows > 0 ? row % spec.rows : row,
      dataCycles: cyclesFor(size),
      wantedCycles: cyclesFor(isWrite ? size : process.wantedOf(high, low, size, station)),
      arrival,
      turn: this.added++ + (process.isFetching ? AFTER_ALL_DATA : 0),
    };
    const waiting = this.queueOf(request);
    if (waiting.requests.length === 0) this.busy.push(waiting);
    waiting.add(request);
    this.wakeAt(arrival);
  }

  run(): void {
    const { channel, busy } = this;
    const now = this.due / this.station.cycle;
    this.refreshUpTo(now);
    channel.forgetBefore(now);
    let chosen: Request | undefined;
    let isChosenHit = false;
    let soonest = Infinity;
    for (const request of this.candidates()) {
      const { bank, row, dataCycles } = request;
      const state = channel.stateOf(bank, row);
      const isHit = state === RowState.Hit;
      const isWorse = chosen
        ? isHit === isChosenHit
          ? isOlder(chosen, request)
          : isChosenHit
        : channel.freeAt[bank] >= soonest;
      if (isWorse) continue;
      const start = channel.earliest(bank, state, dataCycles, now);
      soonest = Math.min(soonest, start);
      if (start === now) [chosen, isChosenHit] = [request, isHit];
    }
    if (chosen) {
      const waiting = this.queueOf(chosen);
      waiting.remove(chosen);
      if (waiting.requests.length === 0) busy.splice(busy.indexOf(waiting), 1);
      this.start(chosen, now);
    }
    // A refresh closes a row, which changes what is schedulable.
    if (busy.length > 0) this.wakeAt(Math.min(soonest, this.nextRefresh));
  }

  /** Refreshes are made only when something could meet them. */
  refreshUpTo(now: number): void {
    const { refresh, banks } = this.spec;
    if (refresh === null) return;
    for (let made = 0; this.nextRefresh <= now; made++) {
      // After two idle rounds every bank is closed and none is behind, so whole rounds can be skipped.
      const idleRounds = made === 2 * banks ? Math.floor((now - this.nextRefresh) / refresh.every / banks) - 1 : 0;
      for (let bank = 0; idleRounds > 0 && bank < banks; bank++)
        this.counts[bank * BankCount.Width + BankCount.Refreshes] += idleRounds;
      this.refreshes += Math.max(0, idleRounds) * banks;
      const bank = this.refreshes % banks;
      this.channel.forgetBefore(this.nextRefresh);
      this.channel.refresh(bank, this.nextRefresh, refresh.takes);
      this.counts[bank * BankCount.Width + BankCount.Refreshes]++;
      this.refreshes++;
    }
  }

  private candidates(): Request[] {
    const found: Request[] = [];
    for (const waiting of this.busy) {
      if (this.spec.scheduler === 'fcfs') {
        if (found.length === 0 || isOlder(waiting.requests[0], found[0])) found[0] = waiting.requests[0];
        continue;
      }
      waiting.sortOut(this.channel.openRows[waiting.bank]);
      if (waiting.oldestHit) found.push(waiting.oldestHit);
      if (waiting.oldestOther) found.push(waiting.oldestOther);
    }
    return found;
  }

  private queueOf({ bank, dataCycles }: Request): RequestQueue {
    const queues = this.queues[bank];
    for (const waiting of queues) if (waiting.dataCycles === dataCycles) return waiting;
    return queues[queues.push(new RequestQueue(bank, dataCycles)) - 1];
  }

  private get nextRefresh(): number {
    return (this.refreshes + 1) * (this.spec.refresh?.every ?? Infinity);
  }

  private wakeAt(cycle: number): void {
    this.queue.schedule(this, Math.max(cycle, this.nextCycle) * this.station.cycle, Rank.Dram);
  }

  private start({ process, isWrite, bank, row, dataCycles, wantedCycles }: Request, now: number): void {
    const { cycle } = this.station;
    const state = this.channel.stateOf(bank, row);
    const dataStart = this.channel.book(bank, row, dataCycles, now);
    this.counts[bank * BankCount.Width + state]++;
    this.nextCycle = now + 1;
    process.spendOn(Cause.DramQueue, now * cycle, Server.Memory);
    process.spendOn(
      isWrite ? Cause.MemoryWrites : Cause.MemoryReads,
      (dataStart + wantedCycles) * cycle,
      state + 4 * bank,
    );
    if (!isWrite) process.tail = Math.max(process.tail, (dataStart + dataCycles) * cycle);
    process.resume(process.time);
  }
}
