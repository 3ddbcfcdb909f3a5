import type { Snapshot } from '../../base/snapshot';
import type { DramSpec } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Cause } from '../ledger';
import { type EventQueue, Priority, TimedEvent } from '../scheduler/event-queue';
import type { Transaction } from '../scheduler/transaction';
import type { TimedLevel } from '../scheduler/timed-level';
import type { BankCounts } from '../statistics';
import { Channel, RowState } from './channel';
import { isOlder, type Request, RequestQueue } from './request-queue';

/** Where each of a bank's counts is. The first three are by `RowState`. */
const enum BankCount {
  Refreshes = 3,
  Width,
}

/** Added to the `sequence` of an instruction fetch. */
const AFTER_ALL_DATA = 2 ** 52;

/** The memory controller. In each cycle it starts the best schedulable request. Times are in cycles of the DRAM's clock. */
export class Dram extends TimedEvent {
  /** By bank, then `BankCount`. */
  private readonly counts: Float64Array;
  private readonly channel: Channel;
  /** By bank. A bank has a queue for each length of request. */
  private readonly queues: RequestQueue[][];
  /** The queues that are not empty. */
  private readonly busy: RequestQueue[] = [];
  private added = 0;
  private refreshes = 0;
  private nextCycle = 0;

  constructor(
    private readonly spec: DramSpec,
    private readonly level: TimedLevel,
    private readonly queue: EventQueue,
  ) {
    super();
    this.counts = new Float64Array(spec.banks * BankCount.Width);
    this.channel = new Channel(spec);
    this.queues = Array.from({ length: spec.banks }, () => []);
  }

  add(transaction: Transaction, isWrite: boolean, high: number, low: number, size: number): void {
    const { spec, level } = this;
    const unitsOf = (bytes: number) => (high >>> 0) * (2 ** 32 / bytes) + Math.floor((low >>> 0) / bytes);
    const cyclesFor = (bytes: number) => Math.ceil(bytes / spec.burst) * spec.data;
    const arrival = Math.ceil(transaction.time / level.cycle);
    const row = Math.floor(unitsOf(spec.rowSize) / spec.banks);
    const request = {
      transaction,
      isWrite,
      bank: Math.floor((low >>> 0) / spec.interleave) % spec.banks,
      row: spec.rows > 0 ? row % spec.rows : row,
      dataCycles: cyclesFor(size),
      awaitedCycles: cyclesFor(isWrite ? size : transaction.bytesAwaited(high, low, size, level)),
      arrival,
      sequence: this.added++ + (transaction.isFetching ? AFTER_ALL_DATA : 0),
    };
    const waiting = this.queueOf(request);
    if (waiting.requests.length === 0) this.busy.push(waiting);
    waiting.add(request);
    this.wakeAt(arrival);
  }

  run(): void {
    const { channel, busy } = this;
    const now = this.due / this.level.cycle;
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

  /** Makes the refreshes that are due by `now`. They are put off until a request or the report could notice them. */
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

  resetCounts(): void {
    this.counts.fill(0);
  }

  statistics(): BankCounts[] {
    return this.queues.map((_, bank) => {
      const counts = this.counts.subarray(bank * BankCount.Width);
      return {
        rowHits: counts[RowState.Hit],
        closedRows: counts[RowState.Closed],
        rowConflicts: counts[RowState.Conflict],
        refreshes: counts[BankCount.Refreshes],
      };
    });
  }

  override saveState(snapshot: Snapshot): void {
    const { added, refreshes, nextCycle } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { added, refreshes, nextCycle });
    snapshot.arrays(this.counts);
    snapshot.lists(this.busy, ...this.queues);
    snapshot.parts([this.channel, ...this.queues.flat()]);
  }

  private candidates(): Request[] {
    const found: Request[] = [];
    for (const waiting of this.busy) {
      if (this.spec.scheduler === 'fcfs') {
        if (found.length === 0 || isOlder(waiting.requests[0], found[0])) found[0] = waiting.requests[0];
        continue;
      }
      waiting.findOldest(this.channel.openRows[waiting.bank]);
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
    this.queue.schedule(this, Math.max(cycle, this.nextCycle) * this.level.cycle, Priority.Dram);
  }

  private start({ transaction, isWrite, bank, row, dataCycles, awaitedCycles }: Request, now: number): void {
    const { cycle } = this.level;
    const state = this.channel.stateOf(bank, row);
    const dataStart = this.channel.book(bank, row, dataCycles, now);
    this.counts[bank * BankCount.Width + state]++;
    this.nextCycle = now + 1;
    transaction.spendOn(Cause.DramQueue, now * cycle, Server.Memory);
    transaction.spendOn(
      isWrite ? Cause.MemoryWrites : Cause.MemoryReads,
      (dataStart + awaitedCycles) * cycle,
      state + 4 * bank,
    );
    if (!isWrite) transaction.lastByteAt = Math.max(transaction.lastByteAt, (dataStart + dataCycles) * cycle);
    transaction.resume(transaction.time);
  }
}
