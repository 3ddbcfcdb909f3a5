import type { Snapshot, Stateful } from '../../base/snapshot';
import type { CacheView } from './cache-view';
import type { LineTable } from './line-table';
import { Absence } from './tag-store';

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

/** Of a line's row. */
const enum Field {
  /** A bit for each sub-block that the cache has been asked for. */
  Seen,
  /** A bit for each that it lost to coherence or inclusion and has not had since, and the `Absence` of that loss. */
  Lost,
  LostTo,
  Count,
}

/** What a cache, and its shadow, know of the sub-blocks of each line. */
export class Subblocks implements Stateful {
  /** By slot. */
  readonly valid: Int32Array;
  /** By slot, and meaningful only while the line is dirty. */
  private readonly written: Int32Array;
  readonly all: Parts;
  /** The dirty sub-blocks of the line that is about to be written back. */
  unsent: Parts = 0;
  private readonly lines: LineTable;
  private readonly dirty: Uint8Array;
  private readonly validInShadow: Int32Array;
  private readonly sizeBits: number;
  private readonly offsetMask: number;
  private readonly field: number;

  constructor({ spec, lines, tags }: CacheView) {
    const { sets, ways, victim, line, subblock } = spec;
    this.lines = lines;
    this.dirty = tags.dirty;
    this.valid = new Int32Array(sets * ways + victim);
    this.written = new Int32Array(sets * ways + victim);
    this.validInShadow = new Int32Array(sets * ways);
    this.sizeBits = 31 - Math.clz32(subblock);
    this.offsetMask = (line - 1) | 0;
    this.all = this.partsOf(0, line);
    this.field = lines.claimFields(Field.Count);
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

  areValid(slot: number, parts: Parts): boolean {
    return (this.valid[slot] & parts) === parts;
  }

  dirtyParts(slot: number): Parts {
    return this.dirty[slot] === 0 ? 0 : this.written[slot];
  }

  /** Comes before the line is marked dirty. */
  noteWrite(slot: number, low: number, size: number): void {
    this.written[slot] = this.dirtyParts(slot) | this.partsOf(low, size);
  }

  /** For a line that is now in a slot of the shadow. Returns whether the shadow held all of the parts. */
  lookInShadow(slot: number, hadLine: boolean, parts: Parts, allocates: boolean): boolean {
    const had = hadLine ? this.validInShadow[slot] : 0;
    if (allocates) this.validInShadow[slot] = had | parts;
    return (had & parts) === parts;
  }

  /** Returns the `Absence` that gives a miss on some parts its class. */
  noteMiss(line: number, parts: Parts): number {
    const { rows } = this.lines;
    const fields = line + this.field;
    const seen = rows[fields + Field.Seen];
    rows[fields + Field.Seen] = seen | parts;
    if ((seen & parts) !== parts) return Absence.NeverSeen;
    return (rows[fields + Field.Lost] & parts) !== 0 ? rows[fields + Field.LostTo] : Absence.Seen;
  }

  noteLeaving(slot: number): void {
    this.valid[slot] = 0;
  }

  noteLoss(line: number, slot: number, absence: number): void {
    const { rows } = this.lines;
    rows[line + this.field + Field.Lost] |= this.valid[slot];
    rows[line + this.field + Field.LostTo] = absence;
  }

  validate(line: number, slot: number, parts: Parts): void {
    this.valid[slot] |= parts;
    this.lines.rows[line + this.field + Field.Lost] &= ~parts;
    this.lines.rows[line + this.field + Field.Seen] |= parts;
  }

  forget(line: number): void {
    this.lines.rows.fill(0, line + this.field, line + this.field + Field.Count);
  }

  swap(first: number, second: number): void {
    swapAt(this.valid, first, second);
    swapAt(this.written, first, second);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.valid, this.written, this.validInShadow);
  }
}
