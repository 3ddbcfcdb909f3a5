import type { Machine } from '../../engine/machine';
import { Server } from '../../engine/result';
import { Dram } from '../dram/dram';
import { Cause } from '../ledger';
import type { EventQueue } from './event-queue';
import { Code, Field } from './operations';
import type { Process } from './process';
import type { Station } from './station';

/** Memory with a flat latency, with a shorter one on the page used last, or as DRAM. */
export class MainMemory {
  readonly dram: Dram | null;
  samePageHits = 0;
  private hasPage = false;
  private pageHigh = 0;
  private pageLow = 0;

  constructor(
    private readonly spec: Machine['memory'],
    private readonly station: Station,
    queue: EventQueue,
  ) {
    this.dram = spec.dram && new Dram(spec.dram, station, queue);
  }

  /** Returns false if the process must wait to be resumed. */
  serve(process: Process): boolean {
    const { at, program } = process;
    const { words } = program;
    const { station, spec } = this;
    const isWrite = words[at + Field.Code] === Code.MemoryWrite;
    const high = words[at + Field.High];
    const low = words[at + Field.Low];
    if (this.dram !== null) {
      this.dram.add(process, isWrite, high, low, words[at + Field.Size]);
      return false;
    }
    const usual = isWrite ? spec.writeLatency : spec.latency;
    const latency =
      spec.samePage !== null && this.isSamePage(high, low & -spec.samePage.size)
        ? Math.min(usual, spec.samePage.latency)
        : usual;
    process.spendOn(Cause.BusyBanks, station.takeBank(high, low, process.time, latency * station.cycle), Server.Memory);
    process.spendOn(isWrite ? Cause.MemoryWrites : Cause.MemoryReads, process.time + latency * station.cycle, 0);
    return true;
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
