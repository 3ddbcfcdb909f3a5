import { Operation } from '../../trace/records';
import type { Clock } from '../events/clock';
import { WalkCounter } from '../counters';
import type { CurrentAccess } from '../core/current-access';
import type { Level, RequestKind } from '../level';
import { Note, Outcome, type Result, resultOf, Server } from '../result';

const ENTRY_BYTES = 8;
const BITS_PER_LEVEL = 9;
/** The high half of the table of leaves. Each level above has the next 2^56 bytes. */
const FIRST_TABLE = 0xf0000000;
const TABLE_HIGH_BITS = 24;

/** What is below the last TLB of one side. It reads an entry of each level of a page table, from the root down. */
export class PageWalker implements Level {
  private readonly pageBits: number;

  /** `dataLevels` is where each core's reads go. */
  constructor(
    page: number,
    private readonly reads: number,
    private readonly dataLevels: Level[],
    private readonly parts: { counters: Float64Array; current: CurrentAccess; clock: Clock },
  ) {
    this.pageBits = 31 - Math.clz32(page);
  }

  request(_kind: RequestKind, high: number, low: number): Result {
    const { counters, current, clock } = this.parts;
    counters[WalkCounter.Walks]++;
    counters[WalkCounter.Reads] += this.reads;
    current.notes |= Note.PageWalk;
    current.isPageWalk = true;
    clock.beginWalk();
    current.tracer?.walk(high, low);
    for (let height = this.reads - 1; height >= 0; height--) this.readEntry(height, high, low);
    current.tracer?.endAside();
    clock.endWalk();
    current.isPageWalk = false;
    return resultOf(Outcome.Hit, Server.Memory);
  }

  private readEntry(height: number, high: number, low: number): void {
    const { current } = this.parts;
    const span = 2 ** (this.pageBits + BITS_PER_LEVEL * height);
    // The entry's number is the address over `span`. Taking the halves apart keeps every bit of it.
    const scaled = ((high >>> 0) / span) * 2 ** 32;
    const offset = ENTRY_BYTES * Math.floor(scaled);
    const entryLow = (offset % 2 ** 32) + ENTRY_BYTES * Math.floor((low >>> 0) / span);
    const offsetHigh = Math.floor(offset / 2 ** 32) + Math.floor(entryLow / 2 ** 32);
    const entryHigh = (FIRST_TABLE + (height << TABLE_HIGH_BITS) + (offsetHigh % 2 ** TABLE_HIGH_BITS)) | 0;
    current.setBytes(entryHigh, entryLow | 0, ENTRY_BYTES);
    this.dataLevels[current.core].request(Operation.Read, entryHigh, entryLow | 0, ENTRY_BYTES);
  }
}
