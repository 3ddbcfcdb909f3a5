import { AddressTable } from '../../base/address-table';
import { LIMITS } from '../../base/limits';
import { inputError } from '../../base/problem';
import { formatCount } from '../../base/words';

export const NEVER = 0x7fffffff;

const enum Field {
  FirstUse = 2,
  LastUse,
  Width,
}

/** The lines that one cache is asked for, in order, learnt in a rehearsal. A use is a run of requests for one line. */
export class Future {
  /** False until the rehearsal that it belongs to is over. */
  isKnown = false;
  /** Only the rehearsal that it belongs to adds to it. */
  isLearning = false;
  private readonly lines: AddressTable;
  /** For each use, the next one of the same line. */
  private nextUses = new Int32Array(1024);
  private uses = 0;
  private lastRow = 0;

  constructor(
    readonly cacheName: string,
    lineSize: number,
  ) {
    this.lines = new AddressTable(Field.Width, 31 - Math.clz32(lineSize));
  }

  add(high: number, low: number): void {
    const { lines } = this;
    const isNew = lines.find(high, low) === 0;
    const row = lines.findOrAdd(high, low);
    if (row === this.lastRow) return;
    if (this.uses === this.nextUses.length) this.grow();
    if (isNew) lines.rows[row + Field.FirstUse] = this.uses;
    else this.nextUses[lines.rows[row + Field.LastUse]] = this.uses;
    lines.rows[row + Field.LastUse] = this.uses;
    this.nextUses[this.uses++] = NEVER;
    this.lastRow = row;
  }

  /** Lines are numbered from 1. Zero is for any that is never asked for. */
  numberOf(high: number, low: number): number {
    return this.lines.find(high, low) / Field.Width;
  }

  /** By the line's number. */
  firstUses(): Int32Array {
    const { rows, end } = this.lines;
    return Int32Array.from({ length: end / Field.Width }, (_, number) =>
      number === 0 ? NEVER : rows[number * Field.Width + Field.FirstUse],
    );
  }

  useAfter(use: number): number {
    return this.nextUses[use];
  }

  private grow(): void {
    if (this.uses >= LIMITS.foreseenUses) {
      const message = `opt can look ahead over ${formatCount(LIMITS.foreseenUses)} accesses of ${this.cacheName}, and this trace makes more; shorten it`;
      throw inputError('limit', message);
    }
    const grown = new Int32Array(2 * this.uses);
    grown.set(this.nextUses);
    this.nextUses = grown;
  }
}
