import { Operation } from '../../../src/trace/operation';
import { highOf, log2, lowOf } from '../base/address';
import { Block } from '../base/block';
import { allocate } from '../base/heap';
import { addressOf, Line } from '../base/line-table';
import { sortKeys } from '../base/sort';
import { sortByDistinctTimes } from './time-order';

/** A hit's time is its record's index, shifted, plus these. They order the hits of one record. */
export const enum HitTime {
  SecondLine = 1,
  /** The second half of a modify. */
  Write = 2,
  RecordShift = 2,
}

const GOLDEN_RATIO: u32 = 0x9e3779b1;
const MOST_TO_INSERT = 6;
const INDEX_BITS = 10;
const ENTRY_BITS = 5;
const ENTRY_BYTES = 1 << ENTRY_BITS;

/** A batch is short enough for its times and counts to take 16 bits. */
@unmanaged
export class HotLine {
  low: i32 = 0;
  high: i32 = 0;
  /** How many of its bytes a read or a fetch, and a write, may use: all of them, or none. */
  readable: u32 = 0;
  writable: u32 = 0;
  /** Hits since the cache was last told, and the `HitTime` of the last and of the first. */
  hits: u16 = 0;
  lastTime: u16 = 0;
  firstTime: u16 = 0;
  /** Those of the hits that were a later line of a record under `straddle: whole`, and so no access. */
  uncounted: u16 = 0;
  line: Line = 0;
  slot: i32 = 0;

  /** Whether the bytes are all in this line, and their access may be deferred. */
  @inline
  takes(high: i32, low: i32, size: i32, kind: Operation): bool {
    const usable = load<u32>(changetype<usize>(this) + 4 * (kind & Operation.Write), offsetof<HotLine>('readable'));
    const lastOffset = ((low - this.low) as u32 as u64) + (size as u32 as u64) - 1;
    // One test for both halves: a high half that differs adds more than any line has.
    return lastOffset + (((high ^ this.high) as u32 as u64) << 31) < (usable as u64);
  }
}

/** Where the entries of a list are, and the hash that chooses among them. */
@unmanaged
export class HotIndex {
  entries: usize = 0;
  lineMask: i32 = 0;
  /** Arrays are often a power of two apart, so the low bits of a line's number would be a poor index. */
  multiplier: i32 = 0;

  /** The only entry that could be for an address. */
  @inline
  entryFor(low: i32): HotLine {
    const index = ((low & this.lineMask) * this.multiplier) >>> (32 - INDEX_BITS);
    return changetype<HotLine>(this.entries + (index << ENTRY_BITS));
  }
}

/**
 * A hashed list of lines on which a hit would change nothing but the replacement order. The cache, its shadow and its
 * no-prefetch baseline all hold such a line. A hit here is only noted, and `DeferredHits` tells the cache later.
 */
@unmanaged
export class HotLines extends HotIndex {
  /** How many lines have hits. */
  pendingCount: i32 = 0;
  /** Each is a pointer to a `HotLine`. While they are sorted, the time of its last hit is in the high half. */
  private readonly pending: Block<u64>;
  private isOff: bool = false;

  constructor(
    readonly lineSize: i32,
    readonly hasOneEntry: bool,
  ) {
    super();
    const capacity = hasOneEntry ? 1 : 1 << INDEX_BITS;
    this.pending = Block.of<u64>(capacity);
    this.entries = (allocate((capacity + 1) * ENTRY_BYTES) + ENTRY_BYTES - 1) & -ENTRY_BYTES;
    this.lineMask = -lineSize;
    this.multiplier = hasOneEntry ? 0 : (GOLDEN_RATIO >>> log2(lineSize)) | 1;
  }

  @inline
  find(address: u64, size: i32, kind: Operation): HotLine | null {
    const entry = this.entryFor(lowOf(address));
    return entry.takes(highOf(address), lowOf(address), size, kind) ? entry : null;
  }

  @inline
  noteHit(entry: HotLine, time: i32): void {
    const hits = entry.hits;
    if (hits == 0) {
      entry.firstTime = time as u16;
      this.pending[this.pendingCount++] = changetype<usize>(entry) as u64;
    }
    entry.hits = hits + 1;
    entry.lastTime = time as u16;
  }

  /** Puts the lines that have hits in the order of their last ones. */
  sortPending(): void {
    for (let nth = 0; nth < this.pendingCount; nth++) this.pending[nth] |= (this.pendingAt(nth).lastTime as u64) << 32;
    if (this.pendingCount <= MOST_TO_INSERT) sortKeys(this.pending, this.pendingCount);
    else sortByDistinctTimes(this.pending, this.pendingCount);
  }

  @inline
  pendingAt(nth: i32): HotLine {
    return changetype<HotLine>(this.pending[nth] as usize);
  }

  /** Lists the line that has just been accessed. No hit may be pending. */
  @inline
  add(line: Line, slot: i32, isWritable: bool): void {
    if (this.isOff) return;
    const address = addressOf(line);
    const entry = this.entryFor(lowOf(address));
    entry.low = lowOf(address);
    entry.high = highOf(address);
    entry.readable = this.lineSize;
    entry.writable = isWritable ? this.lineSize : 0;
    entry.line = line;
    entry.slot = slot;
  }

  /** Takes a line off the list. Its pending hits stay. */
  @inline
  remove(line: Line): void {
    const entry = this.entryFor(lowOf(addressOf(line)));
    if (entry.line == line) entry.readable = entry.writable = 0;
  }

  /** While the list is off, no access is deferred. No hit may be pending. */
  setOff(isOff: bool): void {
    memory.fill(this.entries, 0, ENTRY_BYTES << (this.hasOneEntry ? 0 : INDEX_BITS));
    this.isOff = isOff;
  }
}
