import { AddressTable } from '../../base/address-table';

/** What one cache knows of a line, counted from that cache's first field in the row. */
export const enum LineField {
  /** The slot that the line was last put in plus one, though it may have been evicted since; or an `Absence`. */
  Slot,
  /** The slot that it last had in the shadow. */
  ShadowSlot,
  PerCache,
}

/** What a cache with sub-blocks also knows of a line. */
export const enum SubblockField {
  /** A bit for each sub-block that it has been asked for. */
  Seen,
  /** A bit for each that it lost to coherence or inclusion and has not had since, and the `Absence` of that loss. */
  Lost,
  LostTo,
  PerCache,
}

/**
 * Every line that some caches have been asked for. A row holds the fields of all of them, so a look-up costs the same
 * at any associativity, and a miss through several levels touches little of the host's memory.
 */
export class LineTable extends AddressTable {
  private nextField = 2;

  constructor(lineSize: number, fields: number) {
    super(2 + fields, 31 - Math.clz32(lineSize));
  }

  /** Returns the first of `count` fields that nobody else has. */
  claimFields(count: number): number {
    this.nextField += count;
    if (this.nextField > this.width) throw new Error('The line table has no field left');
    return this.nextField - count;
  }
}
