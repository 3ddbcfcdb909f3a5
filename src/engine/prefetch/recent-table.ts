import type { Snapshot, Stateful } from '../../base/snapshot';
import { AddressTable } from '../../base/address-table';
import { WayOrder } from '../replacement/way-order';

const ENTRY_FIELD = 2;

/** Gives an entry to each of the most recently used keys. A key is 64 bits, as an address is. */
export class RecentTable implements Stateful {
  /** Whether the last `entryFor` took the entry from another key, or from none. */
  isNew = false;
  private readonly keys = new AddressTable(ENTRY_FIELD + 1, 0);
  /** The row of `keys` that has each entry. */
  private readonly owners: Int32Array;
  private readonly order: WayOrder;

  constructor(entries: number) {
    this.owners = new Int32Array(entries);
    this.order = new WayOrder(1, entries);
  }

  entryFor(high: number, low: number): number {
    const row = this.keys.findOrAdd(high, low);
    const known = this.keys.rows[row + ENTRY_FIELD];
    this.isNew = this.owners[known] !== row;
    const entry = this.isNew ? this.order.oldest(0) : known;
    this.order.makeNewest(0, entry);
    this.owners[entry] = row;
    return (this.keys.rows[row + ENTRY_FIELD] = entry);
  }

  mostRecent(count: number): { entry: number; high: number; low: number }[] {
    const { order, owners, keys } = this;
    const recent = [];
    for (let entry = order.oldest(0); recent.length < Math.min(count, owners.length);) {
      entry = order.olderThan(0, entry);
      if (owners[entry] === 0) break;
      recent.push({ entry, high: keys.highOf(owners[entry]), low: keys.lowOf(owners[entry]) });
    }
    return recent;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.owners);
    snapshot.parts([this.keys, this.order]);
  }
}
