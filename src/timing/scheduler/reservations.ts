import type { Snapshot, Stateful } from '../../base/snapshot';
import { type LineEntry, LineMultimap } from './line-multimap';
import type { Waiter } from './waiter';

/** Says that a record is going to bring a line into a cache. */
export class Reservation implements LineEntry<Reservation> {
  /** The first address of the line. */
  high = 0;
  low = 0;
  record = 0;
  /** The cache, as an index into `cachesAndTlbs`. */
  cacheIndex = 0;
  next: Reservation | null = null;
  readonly waiting: Waiter[] = [];

  saveState(snapshot: Snapshot): void {
    const { high, low, record, cacheIndex, next } = this;
    snapshot.fields(this, { high, low, record, cacheIndex, next });
    snapshot.lists(this.waiting);
  }
}

/** Reservations by line. They must be added in the order of their records. */
export class Reservations implements Stateful {
  private readonly table: LineMultimap<Reservation>;
  private readonly lineMask: number;

  constructor(lineSize: number) {
    this.table = new LineMultimap(lineSize, () => new Reservation());
    this.lineMask = -lineSize | 0;
  }

  get isEmpty(): boolean {
    return this.table.count === 0;
  }

  add(high: number, low: number, record: number, cacheIndex: number): void {
    const reservation = this.table.add(low & this.lineMask);
    reservation.high = high;
    reservation.record = record;
    reservation.cacheIndex = cacheIndex;
  }

  /** The latest reservation of a line by any record before `record`. */
  findBefore(record: number, high: number, low: number): Reservation | null {
    let found = null;
    for (let each = this.table.firstFor(low); each !== null && each.record < record; each = each.next)
      if (each.low === (low & this.lineMask) && each.high === high) found = each;
    return found;
  }

  /** Removes one of a record's reservations of a line, and resumes whatever waited for it. */
  release(record: number, high: number, low: number, now: number): void {
    for (let each = this.table.firstFor(low); each !== null; each = each.next) {
      if (each.record !== record || each.low !== (low & this.lineMask) || each.high !== high) continue;
      if (each.waiting.length > 0) for (const waiter of each.waiting.splice(0)) waiter.resume(now);
      return this.table.remove(each);
    }
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.table]);
  }
}
