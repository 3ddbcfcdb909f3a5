import { Operation } from '../../trace/records';
import type { Backlog } from '../scheduled/backlog';
import { Access, type Flight, UNKNOWN } from './flight';

export class Entry extends Access {
  isStore = false;
  isRetired = false;
  high = 0;
  low = 0;
  size = 0;
  /** For a load: the nearest older store to any of its bytes that had not retired, and whether that has them all. */
  store: Entry | null = null;
  storeRecord = 0;
  isCovered = false;

  constructor(public flight: Flight) {
    super();
  }
}

/** The accesses of the instructions in flight, and of retired stores that have yet to reach the cache, in order. */
export class LoadStoreQueue {
  readonly entries: Entry[] = [];
  private readonly spare: Entry[] = [];

  constructor(
    private readonly backlog: Backlog,
    private readonly capacity: number,
  ) {}

  hasRoomFor({ firstAccess, end }: Flight): boolean {
    return firstAccess === end || this.entries.length === 0 || this.entries.length + end - firstAccess <= this.capacity;
  }

  add(flight: Flight): void {
    const { operations, highs, lows, sizes, mask } = this.backlog;
    for (let record = flight.firstAccess; record < flight.end; record++) {
      const entry = this.spare.pop() ?? new Entry(flight);
      entry.flight = flight;
      entry.record = record;
      entry.end = UNKNOWN;
      entry.isRetired = false;
      entry.isStore = operations[record & mask] === Operation.Write;
      entry.high = highs[record & mask];
      entry.low = lows[record & mask];
      entry.size = sizes[record & mask];
      entry.store = null;
      if (!entry.isStore) this.findStore(entry);
      this.entries.push(entry);
      flight.accesses.push(entry);
    }
  }

  /** The store that a load must have its bytes from, or wait for. */
  storeBefore({ store, storeRecord }: Entry): Entry | null {
    return store !== null && store.record === storeRecord && store.end === UNKNOWN ? store : null;
  }

  /** Returns whether any entry became free. */
  release(now: number): boolean {
    const { entries } = this;
    const { length } = entries;
    while (entries.length > 0 && entries[0].isRetired && entries[0].end <= now)
      this.spare.push(...entries.splice(0, 1));
    return entries.length < length;
  }

  private findStore(load: Entry): void {
    for (let index = this.entries.length - 1; index >= 0 && load.store === null; index--) {
      const entry = this.entries[index];
      const offset = (load.low - entry.low) | 0;
      if (!entry.isStore || entry.high !== load.high || offset >= entry.size || offset <= -load.size) continue;
      load.store = entry;
      load.storeRecord = entry.record;
      load.isCovered = offset >= 0 && offset + load.size <= entry.size;
    }
  }
}
