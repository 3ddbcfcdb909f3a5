import { LIMITS } from './limits';
import { inputError } from './problem';
import { formatCount } from './words';

/** Every row starts with its address. The owner of the table numbers its own fields from 2. */
const enum AddressField {
  High,
  Low,
}

/**
 * Gives each distinct address a row of integers, zero at first. A row is named by its offset in `rows`, which never
 * changes, so rows can link to each other. Row 0 belongs to no address and stands for "none".
 */
export class AddressTable {
  /** Replaced when the table grows: read it again after `add`. */
  rows: Int32Array;
  /** The offset past the last row. */
  end: number;
  private buckets = new Int32Array(128);
  /** A miss asks for the same line again at each level. */
  private lastFound = 0;
  private hashShift = 25;

  /** The low `alignmentBits` of every address are zero. */
  constructor(
    readonly width: number,
    private readonly alignmentBits: number,
  ) {
    this.rows = new Int32Array(width * 64);
    this.end = width;
  }

  find(high: number, low: number): number {
    const { buckets, rows } = this;
    for (let bucket = this.hash(high, low); ; bucket = (bucket + 1) & (buckets.length - 1)) {
      const row = buckets[bucket];
      if (row === 0 || (rows[row + AddressField.Low] === low && rows[row + AddressField.High] === high)) return row;
    }
  }

  /** Adds an address that `find` did not find. */
  add(high: number, low: number): number {
    if (this.end === this.rows.length) this.grow();
    const row = this.end;
    this.end += this.width;
    this.rows[row + AddressField.High] = high;
    this.rows[row + AddressField.Low] = low;
    this.index(row);
    return row;
  }

  findOrAdd(high: number, low: number): number {
    const { rows, lastFound } = this;
    if (rows[lastFound + AddressField.Low] === low && rows[lastFound + AddressField.High] === high && lastFound !== 0)
      return lastFound;
    return (this.lastFound = this.find(high, low) || this.add(high, low));
  }

  highOf(row: number): number {
    return this.rows[row + AddressField.High];
  }

  lowOf(row: number): number {
    return this.rows[row + AddressField.Low];
  }

  *allRows(): Generator<number> {
    for (let row = this.width; row < this.end; row += this.width) yield row;
  }

  private hash(high: number, low: number): number {
    return Math.imul((low >>> this.alignmentBits) + Math.imul(high, 0x632be5ab), 0x9e3779b1) >>> this.hashShift;
  }

  private index(row: number): void {
    const { buckets } = this;
    let bucket = this.hash(this.highOf(row), this.lowOf(row));
    while (buckets[bucket] !== 0) bucket = (bucket + 1) & (buckets.length - 1);
    buckets[bucket] = row;
  }

  private grow(): void {
    if (this.end / this.width >= LIMITS.distinctLines) {
      const limit = formatCount(LIMITS.distinctLines);
      throw inputError(
        'limit',
        `The trace reaches the limit of ${limit} distinct lines; shorten it or use longer lines`,
      );
    }
    const rows = new Int32Array(this.rows.length * 2);
    rows.set(this.rows);
    this.rows = rows;
    this.buckets = new Int32Array(this.buckets.length * 2);
    this.hashShift--;
    for (let row = this.width; row < this.end; row += this.width) this.index(row);
  }
}
