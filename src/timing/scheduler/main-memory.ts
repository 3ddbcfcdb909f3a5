import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Machine } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Dram } from '../dram/dram';
import { Cause } from '../ledger';
import type { EventQueue } from './event-queue';
import { Code, Field } from './operations';
import type { Transaction } from './transaction';
import type { TimedLevel } from './timed-level';

/** Times requests to memory. The latency is flat, or shorter on the page used last, or decided by a DRAM model. */
export class MainMemory implements Stateful {
  readonly dram: Dram | null;
  samePageHits = 0;
  private hasPage = false;
  private pageHigh = 0;
  private pageLow = 0;

  constructor(
    private readonly spec: Machine['memory'],
    private readonly level: TimedLevel,
    queue: EventQueue,
  ) {
    this.dram = spec.dram && new Dram(spec.dram, level, queue);
  }

  /** Returns false if the transaction must wait to be resumed. */
  serve(transaction: Transaction): boolean {
    const { at, operations } = transaction;
    const { words } = operations;
    const { level, spec } = this;
    const isWrite = words[at + Field.Code] === Code.MemoryWrite;
    const high = words[at + Field.High];
    const low = words[at + Field.Low];
    if (this.dram !== null) {
      this.dram.add(transaction, isWrite, high, low, words[at + Field.Size]);
      return false;
    }
    const usual = isWrite ? spec.writeLatency : spec.latency;
    const latency =
      spec.samePage !== null && this.isSamePage(high, low & -spec.samePage.size)
        ? Math.min(usual, spec.samePage.latency)
        : usual;
    transaction.spendOn(
      Cause.BusyBanks,
      level.bookBank(high, low, transaction.time, latency * level.cycle),
      Server.Memory,
    );
    transaction.spendOn(isWrite ? Cause.MemoryWrites : Cause.MemoryReads, transaction.time + latency * level.cycle, 0);
    return true;
  }

  resetCounts(): void {
    this.samePageHits = 0;
    this.dram?.resetCounts();
  }

  saveState(snapshot: Snapshot): void {
    const { samePageHits, hasPage, pageHigh, pageLow } = this;
    snapshot.fields(this, { samePageHits, hasPage, pageHigh, pageLow });
    snapshot.parts([this.dram]);
  }

  private isSamePage(high: number, low: number): boolean {
    const isSame = this.hasPage && high === this.pageHigh && low === this.pageLow;
    this.hasPage = true;
    this.pageHigh = high;
    this.pageLow = low;
    if (isSame) this.samePageHits++;
    return isSame;
  }
}
