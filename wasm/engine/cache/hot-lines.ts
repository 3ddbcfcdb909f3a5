import { alignDown, log2 } from '../base/address';
import { Block } from '../base/block';
import { allocate } from '../base/heap';
import { addressOf, Line } from '../base/line-table';
import { sortKeys } from '../base/sort';

/** A hit's time is its record's index, shifted, plus these. They order the hits of one record. */
export const enum HitTime {
  SecondLine = 1,
  Write = 2,
  RecordShift = 2,
}

const enum Allows {
  Nothing,
  Reads,
  Writes,
}

@unmanaged
export class HotLine {
  address: u64 = 0;
  allows: Allows = Allows.Nothing;
  /** Hits since the cache was last told, and the `HitTime` of the last and of the first. */
  hits: i32 = 0;
  lastTime: i32 = 0;
  firstTime: i32 = 0;
  /** Those of the hits that were a later line of a record under `straddle: whole`, and so no access. */
  uncounted: i32 = 0;
  line: Line = 0;
  set: i32 = 0;
  slot: i32 = 0;
}

/**
 * A direct-mapped list of lines on which a hit would change nothing but the replacement order. The cache, its shadow
 * and its no-prefetch baseline all hold such a line. A hit here is only noted, and `DeferredHits` tells the cache later.
 */
export class HotLines {
  /** How many lines have hits. */
  pendingCount: i32 = 0;
  /** Each is a pointer to a `HotLine`. While they are sorted, the time of its last hit is in the high half. */
  private readonly pending: Block<u64>;
  private readonly entries: usize;
  private readonly lineBits: u64;
  private readonly mask: usize;
  private isOff: bool = false;

  /** `capacity` is a power of two. */
  constructor(
    readonly lineSize: i32,
    capacity: i32,
  ) {
    this.pending = Block.of<u64>(capacity);
    this.entries = allocate((capacity as usize) * offsetof<HotLine>());
    this.lineBits = log2(lineSize) as u64;
    this.mask = (capacity - 1) as usize;
  }

  get hasOneEntry(): bool {
    return this.mask == 0;
  }

  /** The line that holds an address, if the access may be deferred. */
  @inline
  find(address: u64, isWrite: bool): HotLine | null {
    const entry = this.entryOf(address);
    return entry.address == alignDown(address, this.lineSize) && entry.allows > i32(isWrite) ? entry : null;
  }

  @inline
  noteHits(entry: HotLine, count: i32, time: i32): void {
    if (entry.hits == 0) {
      entry.firstTime = time;
      this.pending[this.pendingCount++] = changetype<usize>(entry) as u64;
    }
    entry.hits += count;
    entry.lastTime = time;
  }

  /** Puts the lines that have hits in the order of their last ones. */
  sortPending(): void {
    for (let nth = 0; nth < this.pendingCount; nth++) this.pending[nth] |= (this.pendingAt(nth).lastTime as u64) << 32;
    sortKeys(this.pending, this.pendingCount);
  }

  @inline
  pendingAt(nth: i32): HotLine {
    return changetype<HotLine>(this.pending[nth] as usize);
  }

  /** Lists the line that has just been accessed. No hit may be pending. */
  @inline
  add(line: Line, set: i32, slot: i32, isWritable: bool): void {
    if (this.isOff) return;
    const entry = this.entryOf(addressOf(line));
    entry.address = addressOf(line);
    entry.allows = isWritable ? Allows.Writes : Allows.Reads;
    entry.line = line;
    entry.set = set;
    entry.slot = slot;
  }

  /** Takes a line off the list. Its pending hits stay. */
  @inline
  remove(line: Line): void {
    const entry = this.entryOf(addressOf(line));
    if (entry.line == line) entry.allows = Allows.Nothing;
  }

  /** While the list is off, no access is deferred. No hit may be pending. */
  setOff(isOff: bool): void {
    memory.fill(this.entries, 0, (this.mask + 1) * offsetof<HotLine>());
    this.isOff = isOff;
  }

  @inline
  private entryOf(address: u64): HotLine {
    return changetype<HotLine>(
      this.entries + (((address >> this.lineBits) as usize) & this.mask) * offsetof<HotLine>(),
    );
  }
}
