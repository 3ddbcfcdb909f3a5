import type { Snapshot } from '../../base/snapshot';
import { AddressTable } from '../../base/address-table';
import { ABSENT, type Stamps } from './stamps';

const enum Field {
  Set = 2,
  Width,
}

const LEAST_CAPACITY = 1024;

/**
 * The ε algorithm. After `horizon` evictions a line's chance is below ε, so a set keeps two tables, turns them at each
 * horizon, and clears the older. Here all the tables are one: a stamp says which it is in, and a sweep clears them.
 */
export class BoundedStamps implements Stamps {
  private table = new AddressTable(Field.Width, 0);
  private stamps = new Float64Array(LEAST_CAPACITY);

  constructor(
    private readonly evictions: Float64Array,
    private readonly horizon: number,
  ) {}

  get capacity(): number {
    return this.stamps.length;
  }

  of(line: number): number {
    return this.stampAt(this.table.find(0, line));
  }

  put(line: number, stamp: number, set: number): void {
    if (this.table.end === this.stamps.length * Field.Width) this.sweep();
    const row = this.table.findOrAdd(0, line);
    this.table.rows[row + Field.Set] = set;
    this.stamps[row / Field.Width] = stamp;
  }

  forget(line: number): void {
    this.stamps[this.table.find(0, line) / Field.Width] = ABSENT;
  }

  forgetAll(): void {
    this.table = new AddressTable(Field.Width, 0);
    this.stamps = new Float64Array(LEAST_CAPACITY);
  }

  saveState(snapshot: Snapshot): void {
    const { table, stamps } = this;
    snapshot.fields(this, { table, stamps });
    snapshot.arrays(stamps);
    snapshot.parts([table]);
  }

  private stampAt(row: number): number {
    const stamp = this.stamps[row / Field.Width];
    const now = this.evictions[this.table.rows[row + Field.Set]];
    return Math.floor(now / this.horizon) - Math.floor(stamp / this.horizon) > 1 ? ABSENT : stamp;
  }

  private sweep(): void {
    const { table, stamps } = this;
    const kept = [...table.allRows()].filter((row) => this.stampAt(row) !== ABSENT);
    this.table = new AddressTable(Field.Width, 0);
    this.stamps = new Float64Array(LEAST_CAPACITY + 2 * kept.length);
    for (const row of kept) this.put(table.lowOf(row), stamps[row / Field.Width], table.rows[row + Field.Set]);
  }
}
