import type { Snapshot, Stateful } from '../../base/snapshot';

export const NO_WAY = -1;

/**
 * Many groups of ways, each of which gives its lowest way without a search. A group has a bit for each way. Above those
 * it has a bit for each word that is not zero, and so on up to a single word.
 */
export class WayGroups implements Stateful {
  private readonly words: Int32Array;
  /** Where each level starts within a group, from the ways' own bits up. */
  private readonly levels: number[] = [];
  private readonly width: number;

  constructor(groups: number, ways: number) {
    let width = 0;
    for (let count = ways; this.levels.length === 0 || count > 1; width += count) {
      this.levels.push(width);
      count = (count + 31) >> 5;
    }
    this.width = width;
    this.words = new Int32Array(groups * width);
  }

  add(group: number, way: number): void {
    const { words, levels } = this;
    for (let level = 0, bit = way; level < levels.length; level++, bit >>= 5)
      words[group * this.width + levels[level] + (bit >> 5)] |= 1 << bit;
  }

  remove(group: number, way: number): void {
    const { words, levels } = this;
    for (let level = 0, bit = way; level < levels.length; level++, bit >>= 5)
      if ((words[group * this.width + levels[level] + (bit >> 5)] &= ~(1 << bit)) !== 0) return;
  }

  lowest(group: number): number {
    const { words, levels } = this;
    let way = 0;
    for (let level = levels.length - 1; level >= 0; level--) {
      const bits = words[group * this.width + levels[level] + way];
      if (bits === 0) return NO_WAY;
      way = 32 * way + 31 - Math.clz32(bits & -bits);
    }
    return way;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.words);
  }
}
