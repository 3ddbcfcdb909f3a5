import { Block } from './block';

export const NO_MEMBER = -1;
const MOST_LEVELS = 6;

/**
 * Many sets of small numbers, each of which gives its lowest member without a search. A set has a bit for each number.
 * Above those it has a bit for each word that is not zero, and so on up to a single word.
 */
export class BitSets {
  private readonly words: Block<i32>;
  /** Where each level starts within a set, from the numbers' own bits up. */
  private readonly starts: Block<i32>;
  private readonly levels: i32;
  private readonly width: i32;

  /** The members are below `bound`. */
  constructor(sets: i32, bound: i32) {
    const starts = Block.of<i32>(MOST_LEVELS);
    let levels = 0;
    let width = 0;
    for (let count = bound; levels == 0 || count > 1; width += count) {
      starts[levels++] = width;
      count = (count + 31) >> 5;
    }
    this.words = Block.of<i32>(sets * width);
    this.starts = starts;
    this.levels = levels;
    this.width = width;
  }

  add(set: i32, member: i32): void {
    for (let level = 0, bit = member; level < this.levels; level++, bit >>= 5) {
      const index = set * this.width + this.starts[level] + (bit >> 5);
      const word = this.words[index];
      this.words[index] = word | (1 << bit);
      if (word != 0) return;
    }
  }

  remove(set: i32, member: i32): void {
    for (let level = 0, bit = member; level < this.levels; level++, bit >>= 5) {
      const index = set * this.width + this.starts[level] + (bit >> 5);
      const word = this.words[index] & ~(1 << bit);
      this.words[index] = word;
      if (word != 0) return;
    }
  }

  lowest(set: i32): i32 {
    let member = 0;
    for (let level = this.levels - 1; level >= 0; level--) {
      const word = this.words[set * this.width + this.starts[level] + member];
      if (word == 0) return NO_MEMBER;
      member = 32 * member + ctz(word);
    }
    return member;
  }

  takeLowest(set: i32): i32 {
    const member = this.lowest(set);
    if (member != NO_MEMBER) this.remove(set, member);
    return member;
  }
}
