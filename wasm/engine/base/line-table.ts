import { Most } from '../../../src/base/most';
import { tooManyLines } from '../host/host';
import { log2 } from './address';
import { Block } from './block';
import { allocate } from './heap';

/**
 * Where a line's row starts. The row has the line's address, the next row of its bucket, and then the fields that the
 * table's users have claimed. Zero is for no line, and its fields read as zeros.
 */
export type Line = usize;

const NEXT_OFFSET = 8;
const HEADER_BYTES = 12;
const FIRST_BUCKET_BITS = 6;
/** Fewer buckets than this take little memory, so they are kept a quarter full and their chains short. */
const SPARSE_BITS = 18;
const ROWS_AT_ONCE = 64;

export function addressOf(line: Line): u64 {
  return load<u64>(line);
}

/**
 * Every line that some caches have been asked for. A row holds the fields of all of them, so a look-up costs the same
 * at any associativity, and a miss through several levels touches little of the host's memory.
 */
export class LineTable {
  private readonly lineBits: u64;
  private rowBytes: usize = HEADER_BYTES;
  private buckets: Block<Line> = Block.of<Line>(1 << FIRST_BUCKET_BITS);
  private bucketBits: i32 = FIRST_BUCKET_BITS;
  private count: i32 = 0;
  private nextRow: Line = 0;
  /** A miss asks for the same line again at each level. */
  private lastFound: Line = 0;
  private lastAddress: u64 = 0;

  constructor(lineSize: i32) {
    this.lineBits = log2(lineSize) as u64;
  }

  /** Returns the offset in each row of bytes that nobody else has. They are all claimed before the first line is added. */
  claim(bytes: usize, alignment: usize = 4): usize {
    const offset = (this.rowBytes + alignment - 1) & ~(alignment - 1);
    this.rowBytes = offset + bytes;
    return offset;
  }

  /** `address` is the start of a line. */
  @inline
  find(address: u64): Line {
    return address == this.lastAddress ? this.lastFound : this.search(address);
  }

  @inline
  findOrAdd(address: u64): Line {
    const line = this.find(address);
    return line != 0 ? line : this.add(address);
  }

  /** Goes through all the lines in no set order: zero comes before the first, and after the last. */
  lineAfter(line: Line): Line {
    let next = load<Line>(line, NEXT_OFFSET);
    for (
      let bucket = line == 0 ? 0 : this.bucketOf(addressOf(line)) + 1;
      next == 0 && bucket < 1 << this.bucketBits;
      bucket++
    )
      next = this.buckets[bucket];
    return next;
  }

  private search(address: u64): Line {
    let line = this.buckets[this.bucketOf(address)];
    while (addressOf(line) != address && line != 0) line = load<Line>(line, NEXT_OFFSET);
    this.lastAddress = address;
    return (this.lastFound = line);
  }

  /** Neighbouring lines get neighbouring buckets, which is kind to the host's caches. Each stretch starts at its own place. */
  @inline
  private bucketOf(address: u64): i32 {
    const number = address >> this.lineBits;
    const start = ((number >> (this.bucketBits as u64)) * 0x9e3779b97f4a7c15) >> ((64 - this.bucketBits) as u64);
    return ((start + number) as i32) & ((1 << this.bucketBits) - 1);
  }

  private add(address: u64): Line {
    const stride = (this.rowBytes + 7) & ~7;
    if (this.count == Most.DistinctLines - 1) tooManyLines();
    if (this.count >= 1 << (this.bucketBits - (this.bucketBits < SPARSE_BITS ? 2 : 0))) this.growBuckets();
    if (this.count++ % ROWS_AT_ONCE == 0) this.nextRow = allocate(stride * ROWS_AT_ONCE);
    const line = this.nextRow;
    this.nextRow += stride;
    store<u64>(line, address);
    this.link(line);
    return (this.lastFound = line);
  }

  private link(line: Line): void {
    const bucket = this.bucketOf(addressOf(line));
    store<Line>(line, this.buckets[bucket], NEXT_OFFSET);
    this.buckets[bucket] = line;
  }

  /** Old buckets cannot be freed, so they grow fourfold and leave little behind. */
  private growBuckets(): void {
    const old = this.buckets;
    const oldCount = 1 << this.bucketBits;
    this.buckets = Block.of<Line>(1 << (this.bucketBits += 2));
    for (let bucket = 0; bucket < oldCount; bucket++) {
      for (let line = old[bucket], next: Line = 0; line != 0; line = next) {
        next = load<Line>(line, NEXT_OFFSET);
        this.link(line);
      }
    }
  }
}
