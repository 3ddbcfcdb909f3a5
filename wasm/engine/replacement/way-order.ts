import { Block } from '../base/block';
import { WayRing } from './way-ring';

const MOST_PACKED = 16;
const EVERY_NIBBLE: u64 = 0x1111111111111111;
const DESCENDING: u64 = 0x0123456789abcdef;

/**
 * The ways of each set from newest to oldest. At first, way 0 is the oldest. Up to 16 ways are the nibbles of one word,
 * with the newest lowest. That takes far less of the host's cache than the ring that a wider set needs.
 */
export class WayOrder {
  private readonly ring: WayRing | null;
  /** By set, as the difference from `atFirst`, so that a set that is never used takes no memory. */
  private readonly words: Block<u64>;
  private readonly atFirst: u64;
  private readonly oldestShift: u64;

  constructor(sets: i32, ways: i32) {
    const isPacked = ways <= MOST_PACKED;
    this.ring = isPacked ? null : new WayRing(sets, ways);
    this.words = Block.of<u64>(isPacked ? sets : 0);
    this.atFirst = DESCENDING >> ((4 * (MOST_PACKED - ways)) as u64);
    this.oldestShift = (4 * (ways - 1)) as u64;
  }

  newestOf(set: i32): i32 {
    const ring = this.ring;
    return ring ? ring.newestOf(set) : this.wayAt(set, 0);
  }

  @inline
  oldestOf(set: i32): i32 {
    const ring = this.ring;
    return ring ? ring.oldestOf(set) : this.wayAt(set, this.oldestShift);
  }

  /** The oldest way is followed by the newest. */
  olderThan(set: i32, way: i32): i32 {
    const ring = this.ring;
    if (ring) return ring.olderThan(set, way);
    const shift = this.shiftOf(set, way);
    return this.wayAt(set, shift == this.oldestShift ? 0 : shift + 4);
  }

  newerThan(set: i32, way: i32): i32 {
    const ring = this.ring;
    if (ring) return ring.newerThan(set, way);
    const shift = this.shiftOf(set, way);
    return this.wayAt(set, shift == 0 ? this.oldestShift : shift - 4);
  }

  /** Orders any two ways of a set: the newer has the greater stamp. */
  stampOf(set: i32, way: i32): u64 {
    const ring = this.ring;
    return ring ? ring.stampOf(set, way) : this.oldestShift - this.shiftOf(set, way);
  }

  @inline
  makeNewest(set: i32, way: i32): void {
    const ring = this.ring;
    if (ring) return ring.makeNewest(set, way);
    const words = this.words;
    const atFirst = this.atFirst;
    const word = words[set] ^ atFirst;
    const matches = matchesOf(word, way);
    const moved = matches ^ (matches - 1);
    words[set] = ((word & ~moved) | ((word << 4) & moved) | (way as u64)) ^ atFirst;
  }

  makeOldest(set: i32, way: i32): void {
    const ring = this.ring;
    if (ring) return ring.makeOldest(set, way);
    this.makeNewest(set, way);
    this.words[set] = ((this.wordOf(set) >> 4) | ((way as u64) << this.oldestShift)) ^ this.atFirst;
  }

  @inline
  private wordOf(set: i32): u64 {
    return this.words[set] ^ this.atFirst;
  }

  @inline
  private wayAt(set: i32, shift: u64): i32 {
    return ((this.wordOf(set) >> shift) as i32) & 15;
  }

  private shiftOf(set: i32, way: i32): u64 {
    return ctz(matchesOf(this.wordOf(set), way)) - 3;
  }
}

/** Its lowest bit is the top bit of the lowest nibble that equals `way`. */
function matchesOf(word: u64, way: i32): u64 {
  const differences = word ^ ((way as u64) * EVERY_NIBBLE);
  return (differences - EVERY_NIBBLE) & ~differences & (EVERY_NIBBLE << 3);
}
