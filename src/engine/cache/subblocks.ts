import { type LineTable, SubblockField } from './line-table';
import type { CacheSpec } from '../machine';
import type { Shadow } from '../classify/shadow';

/** Some sub-blocks of a line, a bit for each. A line with no sub-blocks is one part. */
export type Parts = number;

export const WHOLE_LINE: Parts = 1;

export function swapAt(values: Int32Array | Uint8Array, first: number, second: number): void {
  const value = values[first];
  values[first] = values[second];
  values[second] = value;
}

export function countParts(parts: Parts): number {
  let count = 0;
  for (let left = parts; left !== 0; left &= left - 1) count++;
  return count;
}

/** What a cache, and its shadow, know of the sub-blocks of each line. */
export class Subblocks {
  /** By slot. */
  readonly valid: Int32Array;
  /** By slot, and meaningful only while the line is dirty. */
  readonly written: Int32Array;
  readonly all: Parts;
  private readonly validInShadow: Int32Array;
  private readonly sizeBits: number;
  private readonly offsetMask: number;
  private readonly field: number;

  constructor(
    { sets, ways, victim, line, subblock }: CacheSpec,
    private readonly lines: LineTable,
  ) {
    this.valid = new Int32Array(sets * ways + victim);
    this.written = new Int32Array(sets * ways + victim);
    this.validInShadow = new Int32Array(sets * ways);
    this.sizeBits = 31 - Math.clz32(subblock);
    this.offsetMask = (line - 1) | 0;
    this.all = this.partsOf(0, line);
    this.field = lines.claimFields(SubblockField.PerCache);
  }

  /** Those that a range within one line touches. */
  partsOf(low: number, size: number): Parts {
    const offset = low & this.offsetMask;
    return (-1 << (offset >> this.sizeBits)) & (-1 >>> (31 - ((offset + size - 1) >> this.sizeBits)));
  }

  /** Gives the offset and size of each run of neighbouring sub-blocks, lowest first. */
  forEachRun(parts: Parts, visit: (offset: number, size: number) => void): void {
    for (let left = parts; left !== 0;) {
      const lowest = left & -left;
      const run = left & ~(left + lowest);
      visit((31 - Math.clz32(lowest)) << this.sizeBits, countParts(run) << this.sizeBits);
      left &= ~run;
    }
  }

  /** Returns whether the shadow held all of the parts. */
  lookInShadow(shadow: Shadow, line: number, parts: Parts, allocates: boolean): boolean {
    const hadLine = shadow.lookUp(line, allocates);
    if (!hadLine && !allocates) return false;
    const slot = shadow.slotOf(line);
    const had = hadLine ? this.validInShadow[slot] : 0;
    if (allocates) this.validInShadow[slot] = had | parts;
    return (had & parts) === parts;
  }

  /** Returns whether any of them was new. */
  noteSeen(line: number, parts: Parts): boolean {
    const { rows } = this.lines;
    const seen = rows[line + this.field + SubblockField.Seen];
    rows[line + this.field + SubblockField.Seen] = seen | parts;
    return (seen & parts) !== parts;
  }

  noteLoss(line: number, slot: number, absence: number): void {
    const { rows } = this.lines;
    rows[line + this.field + SubblockField.Lost] |= this.valid[slot];
    rows[line + this.field + SubblockField.LostTo] = absence;
  }

  /** The `Absence` of any of the parts that was last lost to coherence or inclusion, or zero. */
  absenceOf(line: number, parts: Parts): number {
    const { rows } = this.lines;
    const isLost = (rows[line + this.field + SubblockField.Lost] & parts) !== 0;
    return isLost ? rows[line + this.field + SubblockField.LostTo] : 0;
  }

  validate(line: number, slot: number, parts: Parts): void {
    this.valid[slot] |= parts;
    this.lines.rows[line + this.field + SubblockField.Lost] &= ~parts;
    this.noteSeen(line, parts);
  }

  forget(line: number): void {
    this.lines.rows.fill(0, line + this.field, line + this.field + SubblockField.PerCache);
  }

  swap(first: number, second: number): void {
    swapAt(this.valid, first, second);
    swapAt(this.written, first, second);
  }
}
