import { LIMITS } from './limits';
import { inputError } from './problem';
import type { Snapshot, Stateful } from './snapshot';
import { formatCount } from './words';

/** Every row starts with its address. The owner of the table numbers its own fields from 2. */
const enum AddressField {
  High,
  Low,
}

const FIRST_ROWS = 64;
/** A small table grows fourfold, which spares copies. Room that is never written costs no memory. */
const MOST_INTEGERS_TO_QUADRUPLE = 2 ** 22;

/**
 * Gives each distinct address a row of integers, zero at first. A row is named by its offset in `rows`, which never
 * changes, so rows can link to each other. Row 0 belongs to no address and stands for "none".
 */
export class AddressTable implements Stateful {
  /** Replaced when the table grows: read it again after `add`. */
  rows: Int32Array;
  /** The offset past the last row. */
  end: number;
  private buckets = new Int32Array(2 * FIRST_ROWS);
  private hashShift = Math.clz32(2 * FIRST_ROWS) + 1;
  /** A miss asks for the same line again at each level. */
  private lastFound = 0;

  /** The low `alignmentBits` of every address are zero. */
  constructor(
    public width: number,
    private readonly alignmentBits: number,
  ) {
    this.rows = new Int32Array(width * FIRST_ROWS);
    this.end = width;
  }

  find(high: number, low: number): number {
    const { buckets, rows } = this;
    let row = this.lastFound;
    if (rows[row + AddressField.Low] === low && rows[row + AddressField.High] === high && row !== 0) return row;
    for (let bucket = this.hash(high, low); ; bucket = (bucket + 1) & (buckets.length - 1)) {
      row = buckets[bucket];
      if (row === 0 || (rows[row + AddressField.Low] === low && rows[row + AddressField.High] === high))
        return (this.lastFound = row);
    }
  }

  /** Adds an address that `find` did not find. */
  add(high: number, low: number): number {
    if (2 * this.end === this.buckets.length * this.width) this.growBuckets();
    if (this.end === this.rows.length) this.growRows();
    const { rows, end: row } = this;
    this.end += this.width;
    // A restored snapshot leaves later rows behind.
    for (let field = row; field < this.end; field++) rows[field] = 0;
    rows[row + AddressField.High] = high;
    rows[row + AddressField.Low] = low;
    this.index(row);
    return (this.lastFound = row);
  }

  findOrAdd(high: number, low: number): number {
    return this.find(high, low) || this.add(high, low);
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

  saveState(snapshot: Snapshot): void {
    const { rows, end, buckets, hashShift, lastFound } = this;
    snapshot.fields(this, { rows, end, buckets, hashShift, lastFound });
    snapshot.startOf(rows, end);
    snapshot.arrays(buckets);
  }

  protected widen(fields: number): void {
    if (this.end > this.width) throw new Error('A table that has rows cannot be widened');
    this.end = this.width += fields;
    this.rows = new Int32Array(this.width * FIRST_ROWS);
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

  private growRows(): void {
    const rows = new Int32Array(this.rows.length * (this.rows.length <= MOST_INTEGERS_TO_QUADRUPLE ? 4 : 2));
    rows.set(this.rows);
    this.rows = rows;
  }

  private growBuckets(): void {
    if (this.end / this.width >= LIMITS.distinctLines) {
      const limit = formatCount(LIMITS.distinctLines);
      throw inputError(
        'limit',
        `The trace reaches the limit of ${limit} distinct lines; shorten it or use longer lines`,
      );
    }
    this.buckets = new Int32Array(this.buckets.length * 2);
    this.hashShift--;
    for (let row = this.width; row < this.end; row += this.width) this.index(row);
  }
}
