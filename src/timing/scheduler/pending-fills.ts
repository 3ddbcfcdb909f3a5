import type { Snapshot, Stateful } from '../../base/snapshot';
import { type EventQueue, Priority, TimedEvent } from './event-queue';
import { type LineEntry, LineMultimap } from './line-multimap';
import type { Reservations } from './reservations';
import type { Semaphore } from './semaphore';
import type { Waiter } from './waiter';

/** A line, or some of its sub-blocks, on its way into a cache. The event is its arrival. */
export class Fill extends TimedEvent implements LineEntry<Fill> {
  high = 0;
  low = 0;
  size = 0;
  isPrefetch = false;
  /** Set if the fill holds one of these MSHRs. */
  mshrs: Semaphore | null = null;
  /** Set if `record` has a reservation in this table that lasts until the fill arrives. */
  reservations: Reservations | null = null;
  record = 0;
  next: Fill | null = null;
  private readonly waiting: Waiter[] = [];

  constructor(private readonly table: LineMultimap<Fill>) {
    super();
  }

  /** The waiter is resumed when all of the bytes have arrived. */
  wait(waiter: Waiter): void {
    this.waiting.push(waiter);
  }

  run(): void {
    const { waiting, due } = this;
    for (let index = 0; index < waiting.length; index++) waiting[index].resume(due);
    while (waiting.length > 0) waiting.pop();
    this.mshrs?.release(due);
    this.reservations?.release(this.record, this.high, this.low, due);
    this.table.remove(this);
  }

  override saveState(snapshot: Snapshot): void {
    const { high, low, size, isPrefetch, mshrs, reservations, record, next } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { high, low, size, isPrefetch, mshrs, reservations, record, next });
    snapshot.lists(this.waiting);
  }
}

/** The lines that one cache has requested and not yet received. */
export class PendingFills implements Stateful {
  private readonly table: LineMultimap<Fill>;

  constructor(
    private readonly queue: EventQueue,
    lineSize: number,
  ) {
    this.table = new LineMultimap(lineSize, () => new Fill(this.table));
  }

  get isEmpty(): boolean {
    return this.table.count === 0;
  }

  open(high: number, low: number, size: number, isPrefetch: boolean): Fill {
    const fill = this.table.add(low);
    fill.high = high;
    fill.size = size;
    fill.isPrefetch = isPrefetch;
    fill.mshrs = fill.reservations = null;
    return fill;
  }

  /** The fill stays pending until `arrival`. */
  close(fill: Fill, arrival: number): void {
    fill.due = arrival;
    if (arrival > this.queue.now) this.queue.schedule(fill, arrival, Priority.Work);
    else fill.run();
  }

  /** The latest fill that has any byte of a range. The range must lie within one line. */
  find(high: number, low: number, size: number): Fill | null {
    let found = null;
    for (let fill = this.table.firstFor(low); fill !== null; fill = fill.next) {
      const offset = (low - fill.low) | 0;
      if (fill.high === high && offset < fill.size && offset > -size) found = fill;
    }
    return found;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.table]);
  }
}
