import { AddressTable } from '../../base/address-table';

/**
 * Every line that some caches have been asked for. A row holds the fields of all of them, so a look-up costs the same
 * at any associativity, and a miss through several levels touches little of the host's memory.
 */
export class LineTable extends AddressTable {
  constructor(lineSize: number) {
    super(2, 31 - Math.clz32(lineSize));
  }

  /** Returns the first of `count` fields that nobody else has. Every field is claimed before the first line is added. */
  claimFields(count: number): number {
    this.widen(count);
    return this.width - count;
  }
}
