import type { Snapshot } from '../../base/snapshot';
import { distanceBetween, hexOfHalves, highAfter } from '../../base/address';
import { WayOrder } from '../replacement/way-order';
import type { Buffers, Demand, Prefetcher, PrefetcherDefinition, PrefetchSettings, PrefetchTarget } from './prefetcher';

const enum Entry {
  Empty,
  Held,
  /** Its fetch is under way. A snoop on the way can send a write-back here, which must not take the entry. */
  Filling,
  /** Fetched before counting began. */
  HeldUncounted,
}

const NOT_THERE = -1;

/** Each buffer has a run of consecutive lines. One that has been taken or invalidated leaves a gap in its run. */
class StreamBuffers implements Prefetcher, Buffers {
  readonly buffers = this;
  private readonly count: number;
  private readonly depth: number;
  private readonly order: WayOrder;
  /** By buffer: whether it has a run, and the two halves of the run's first line. */
  private readonly isUsed: Uint8Array;
  private readonly highs: Int32Array;
  private readonly lows: Int32Array;
  /** By buffer, then place in the run. */
  private readonly entries: Uint8Array;

  constructor(
    { buffers, depth }: PrefetchSettings,
    private readonly lineSize: number,
    private readonly target: PrefetchTarget,
  ) {
    this.count = buffers;
    this.depth = depth;
    this.order = new WayOrder(1, buffers);
    this.isUsed = new Uint8Array(buffers);
    this.highs = new Int32Array(buffers);
    this.lows = new Int32Array(buffers);
    this.entries = new Uint8Array(buffers * depth);
  }

  afterDemand({ high, low, isMiss }: Demand): void {
    const start = low & -this.lineSize;
    const match = this.find(high, start, false);
    if (match === NOT_THERE && !isMiss) return;
    const { depth } = this;
    const buffer = match === NOT_THERE ? this.order.oldest(0) : Math.floor(match / depth);
    const passed = match === NOT_THERE ? depth : (match % depth) + 1;
    const first = buffer * depth;
    for (let place = 0; place < passed; place++) this.dropEntry(first + place);
    this.entries
      .copyWithin(first, first + passed, first + depth)
      .fill(Entry.Empty, first + depth - passed, first + depth);
    this.isUsed[buffer] = 1;
    this.highs[buffer] = highAfter(high, start, this.lineSize);
    this.lows[buffer] = start + this.lineSize;
    this.order.makeNewest(0, buffer);
    for (let entry = first + depth - passed; entry < first + depth; entry++) {
      // The entry is not empty meanwhile, or the directory would let go of the line as its fetch ends.
      this.entries[entry] = Entry.Filling;
      const isFilled = this.target.intoBuffer(this.highOf(entry), this.lowOf(entry));
      if (this.entries[entry] === Entry.Filling) this.entries[entry] = isFilled ? Entry.Held : Entry.Empty;
    }
  }

  holds(high: number, low: number): boolean {
    return this.find(high, low, true) !== NOT_THERE;
  }

  canSupply(high: number, low: number): boolean {
    const entry = this.find(high, low, true);
    return entry !== NOT_THERE && this.entries[entry] !== Entry.Filling;
  }

  take(high: number, low: number): boolean {
    const entry = this.find(high, low, true);
    const isCounted = this.entries[entry] === Entry.Held;
    this.entries[entry] = Entry.Empty;
    return isCounted;
  }

  drop(high: number, low: number): void {
    for (let entry; (entry = this.find(high, low, true)) !== NOT_THERE;) this.dropEntry(entry);
  }

  dropAll(): void {
    this.entries.forEach((_, entry) => this.dropEntry(entry));
    this.isUsed.fill(0);
  }

  countResident(): number {
    return this.entries.filter((state) => state === Entry.Held).length;
  }

  stopCountingResidents(): void {
    this.entries.set(this.entries.map((state) => (state === Entry.Empty ? state : Entry.HeldUncounted)));
  }

  describe(rows: number): { header: string[]; rows: string[][] } {
    const used = this.order.oldestFirst(0).filter((buffer) => this.isUsed[buffer] === 1);
    const linesOf = (buffer: number) =>
      Array.from({ length: this.depth }, (_, place) => buffer * this.depth + place)
        .filter((entry) => this.entries[entry] !== Entry.Empty)
        .map((entry) => hexOfHalves(this.highOf(entry), this.lowOf(entry)));
    return {
      header: ['Buffer', 'Holds'],
      rows: used
        .reverse()
        .slice(0, rows)
        .map((buffer) => [String(buffer), linesOf(buffer).join(', ')]),
    };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.isUsed, this.highs, this.lows, this.entries);
    snapshot.parts([this.order]);
  }

  /** The line's entry in the most recently used buffer whose run has it. */
  private find(high: number, low: number, mustBeHeld: boolean): number {
    for (let left = this.count, buffer = this.order.oldest(0); left > 0; left--) {
      buffer = this.order.olderThan(0, buffer);
      const place = distanceBetween(this.highs[buffer], this.lows[buffer], high, low) / this.lineSize;
      if (this.isUsed[buffer] === 0 || place < 0 || place >= this.depth) continue;
      const entry = buffer * this.depth + (place | 0);
      if (!mustBeHeld || this.entries[entry] !== Entry.Empty) return entry;
    }
    return NOT_THERE;
  }

  private dropEntry(entry: number): void {
    const state = this.entries[entry];
    if (state === Entry.Empty) return;
    this.entries[entry] = Entry.Empty;
    this.target.noteUnused(this.highOf(entry), this.lowOf(entry), state !== Entry.HeldUncounted);
  }

  private highOf(entry: number): number {
    const buffer = Math.floor(entry / this.depth);
    return highAfter(this.highs[buffer], this.lows[buffer], (entry % this.depth) * this.lineSize);
  }

  private lowOf(entry: number): number {
    return (this.lows[Math.floor(entry / this.depth)] + (entry % this.depth) * this.lineSize) | 0;
  }
}

export const stream: PrefetcherDefinition = {
  name: 'stream',
  fetches: 'the lines after a miss into buffers beside the cache, so that they evict nothing until they are used',
  defaults: { buffers: 1, depth: 4 },
  summary: ({ buffers, depth }) => `${buffers} × ${depth} lines`,
  bits: ({ buffers, depth }, { line }, addressBits) =>
    buffers * (depth * (8 * line + 1) + Math.max(0, addressBits - Math.log2(line))),
  create: (settings, { line }, target) => new StreamBuffers(settings, line, target),
};
