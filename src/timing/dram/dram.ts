import type { DramSpec } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Cause } from '../ledger';
import { type EventQueue, Rank, TimedEvent } from '../scheduled/event-queue';
import type { Process } from '../scheduled/process';
import type { Station } from '../scheduled/station';
import { Channel, RowState } from './channel';

/** Where each of a bank's counts is. The first three are by `RowState`. */
export const enum BankCount {
  Refreshes = 3,
  Width,
}

interface Request {
  process: Process;
  isWrite: boolean;
  bank: number;
  row: number;
  /** On the data bus: all of it, and the part that the process waits for. */
  dataCycles: number;
  wantedCycles: number;
  arrival: number;
}

/** The memory controller: in each cycle it starts the best request that is schedulable. Its times are in its own cycles. */
export class Dram extends TimedEvent {
  /** By bank, then `BankCount`. */
  readonly counts: Float64Array;
  readonly channel: Channel;
  /** Oldest first; of those that came in one cycle, data before instructions. */
  private readonly requests: Request[] = [];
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
  }

  add(process: Process, isWrite: boolean, high: number, low: number, size: number): void {
    const { spec, requests, station } = this;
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
      wantedCycles: cyclesFor(isWrite ? size : process.wantedOf(size, station)),
      arrival,
    };
    let place = requests.length;
    while (
      place > 0 &&
      !process.isFetching &&
      requests[place - 1].arrival === arrival &&
      requests[place - 1].process.isFetching
    )
      place--;
    requests.splice(place, 0, request);
    this.wakeAt(arrival);
  }

  run(): void {
    const { channel, requests, spec } = this;
    const now = this.due / this.station.cycle;
    this.refreshUpTo(now);
    channel.forgetBefore(now);
    const candidates = spec.scheduler === 'fcfs' ? 1 : requests.length;
    let chosen = -1;
    let soonest = Infinity;
    for (let place = 0; place < candidates; place++) {
      const { bank, row, dataCycles } = requests[place];
      const state = channel.stateOf(bank, row);
      if (chosen >= 0 ? state !== RowState.Hit : channel.freeAt[bank] >= soonest) continue;
      const start = channel.earliest(bank, state, dataCycles, now);
      soonest = Math.min(soonest, start);
      if (start === now) chosen = place;
      if (start === now && state === RowState.Hit) break;
    }
    if (chosen >= 0) this.start(requests.splice(chosen, 1)[0], now);
    // A refresh closes a row, which changes what is schedulable.
    if (requests.length > 0) this.wakeAt(Math.min(soonest, this.nextRefresh));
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
