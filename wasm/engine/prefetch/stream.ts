import { advance, alignDown, log2 } from '../base/address';
import { Block } from '../base/block';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { WayOrder } from '../replacement/way-order';
import { Demand, describeAddress, Prefetcher, PrefetchTarget } from './prefetcher';

const enum Entry {
  Empty,
  /** Its fetch is under way. A snoop on the way can send a write-back here, which must not take the entry. */
  Filling,
  Held,
  /** Fetched before counting began. */
  HeldUncounted,
}

const NOT_THERE = -1;

/** Each buffer has a run of consecutive lines. One that has been taken or invalidated leaves a gap in its run. */
export class StreamBuffers extends Prefetcher {
  private readonly count: i32;
  private readonly depth: i32;
  private readonly lineSize: i32;
  private readonly order: WayOrder;
  /** By buffer: whether it has a run, and the run's first line. */
  private readonly isUsed: Block<bool>;
  private readonly starts: Block<u64>;
  /** By buffer, then place in the run. */
  private readonly entries: Block<Entry>;

  constructor(cache: CacheSpec) {
    super();
    const count = cache.prefetch.buffers;
    this.count = count;
    this.depth = cache.prefetch.depth;
    this.lineSize = cache.line;
    this.order = new WayOrder(1, count);
    this.isUsed = Block.of<bool>(count);
    this.starts = Block.of<u64>(count);
    this.entries = Block.of<Entry>(count * cache.prefetch.depth);
  }

  afterDemand(demand: Demand, target: PrefetchTarget): void {
    const start = alignDown(demand.address, this.lineSize);
    const match = this.find(start, false);
    if (match == NOT_THERE && !demand.isMiss) return;
    const depth = this.depth;
    const entries = this.entries;
    const buffer = match == NOT_THERE ? this.order.oldestOf(0) : match / depth;
    const passed = match == NOT_THERE ? depth : (match % depth) + 1;
    const first = buffer * depth;
    for (let place = 0; place < passed; place++) this.dropEntry(first + place, target);
    entries.move(first, first + passed, depth - passed);
    for (let entry = first + depth - passed; entry < first + depth; entry++) entries[entry] = Entry.Empty;
    this.isUsed[buffer] = true;
    this.starts[buffer] = advance(start, this.lineSize);
    this.order.makeNewest(0, buffer);
    for (let entry = first + depth - passed; entry < first + depth; entry++) {
      // The entry is not empty meanwhile, or the directory would let go of the line as its fetch ends.
      entries[entry] = Entry.Filling;
      const isFilled = target.intoBuffer(this.addressOf(entry));
      if (entries[entry] == Entry.Filling) entries[entry] = isFilled ? Entry.Held : Entry.Empty;
    }
  }

  /** For each buffer in use: its number, how many lines it has, and those. */
  override describe(rows: i32, numbers: List<f64>): void {
    let buffer = this.order.newestOf(0);
    for (let left = min(rows, this.count); left > 0 && this.isUsed[buffer]; left--) {
      numbers.push(buffer);
      const countAt = numbers.length;
      numbers.push(0);
      for (let entry = buffer * this.depth; entry < (buffer + 1) * this.depth; entry++) {
        if (this.entries[entry] == Entry.Empty) continue;
        describeAddress(this.addressOf(entry), numbers);
        numbers.items[countAt] += 1;
      }
      buffer = this.order.olderThan(0, buffer);
    }
  }

  override holds(address: u64): bool {
    return this.find(address, true) != NOT_THERE;
  }

  override canSupply(address: u64): bool {
    const entry = this.find(address, true);
    return entry != NOT_THERE && this.entries[entry] != Entry.Filling;
  }

  override take(address: u64): bool {
    const entry = this.find(address, true);
    const isCounted = this.entries[entry] == Entry.Held;
    this.entries[entry] = Entry.Empty;
    return isCounted;
  }

  override drop(address: u64, target: PrefetchTarget): void {
    for (let entry = this.find(address, true); entry != NOT_THERE; entry = this.find(address, true))
      this.dropEntry(entry, target);
  }

  override dropAll(target: PrefetchTarget): void {
    for (let entry = 0; entry < this.count * this.depth; entry++) this.dropEntry(entry, target);
    this.isUsed.clear(this.count);
  }

  override countResident(): i32 {
    let count = 0;
    for (let entry = 0; entry < this.count * this.depth; entry++) count += i32(this.entries[entry] == Entry.Held);
    return count;
  }

  override stopCountingResidents(): void {
    for (let entry = 0; entry < this.count * this.depth; entry++)
      if (this.entries[entry] == Entry.Held) this.entries[entry] = Entry.HeldUncounted;
  }

  /** The line's entry in the most recently used buffer whose run has it. */
  private find(address: u64, mustBeHeld: bool): i32 {
    for (let left = this.count, buffer = this.order.newestOf(0); left > 0; left--) {
      const place = (address - this.starts[buffer]) >> (log2(this.lineSize) as u64);
      const entry = buffer * this.depth + (place as i32);
      if (this.isUsed[buffer] && place < (this.depth as u64) && (!mustBeHeld || this.entries[entry] != Entry.Empty))
        return entry;
      buffer = this.order.olderThan(0, buffer);
    }
    return NOT_THERE;
  }

  private dropEntry(entry: i32, target: PrefetchTarget): void {
    const state = this.entries[entry];
    if (state == Entry.Empty) return;
    this.entries[entry] = Entry.Empty;
    target.noteUnused(this.addressOf(entry), state != Entry.HeldUncounted);
  }

  private addressOf(entry: i32): u64 {
    return advance(this.starts[entry / this.depth], (entry % this.depth) * this.lineSize);
  }
}
