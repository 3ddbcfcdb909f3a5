import { Block } from '../base/block';
import { addressOf, Line, LineTable } from '../base/line-table';
import { WayOrder } from '../replacement/way-order';

export const NO_ENTRY = -1;

/** Gives an entry to each of the most recently used keys. A key is 64 bits, as an address is. */
export class RecentTable {
  /** Whether the last `entryFor` took the entry from another key, or from none. */
  isNew: bool = false;
  private readonly keys: LineTable = new LineTable(1);
  /** In a key's row: the entry that it last had. */
  private readonly field: usize;
  /** The row of `keys` that has each entry. */
  private readonly owners: Block<Line>;
  private readonly order: WayOrder;

  constructor(entries: i32) {
    this.owners = Block.of<Line>(entries);
    this.order = new WayOrder(1, entries);
    this.field = this.keys.claim(sizeof<i32>());
  }

  get newest(): i32 {
    return this.ifUsed(this.order.newestOf(0));
  }

  olderThan(entry: i32): i32 {
    const older = this.order.olderThan(0, entry);
    return older == this.order.newestOf(0) ? NO_ENTRY : this.ifUsed(older);
  }

  keyOf(entry: i32): u64 {
    return addressOf(this.owners[entry]);
  }

  entryFor(key: u64): i32 {
    const row = this.keys.findOrAdd(key);
    const known = load<i32>(row + this.field);
    this.isNew = this.owners[known] != row;
    const entry = this.isNew ? this.order.oldestOf(0) : known;
    this.order.makeNewest(0, entry);
    this.owners[entry] = row;
    store<i32>(row + this.field, entry);
    return entry;
  }

  private ifUsed(entry: i32): i32 {
    return this.owners[entry] == 0 ? NO_ENTRY : entry;
  }
}
