import { distanceBetween } from '../../base/address';
import type { Snapshot } from '../../base/snapshot';
import { type EventQueue, Priority, TimedEvent } from './event-queue';
import { Fifo } from './fifo';
import type { Waiter } from './waiter';

/** More than any `drainOrder`. */
const ORDERS_PER_CORE = 2 ** 20;

/** A write in a buffer. The buffer resumes it when its turn comes. */
export interface BufferedWrite extends Waiter {
  readonly core: number;
  readonly writeHigh: number;
  readonly writeLow: number;
  readonly writeSize: number;
}

/**
 * A cache's write buffer, or a core's store buffer. It sends its writes down one at a time, oldest first.
 * It gives way to reads in the level below, unless another write is waiting for room.
 */
export class WriteBuffer extends TimedEvent {
  /** Oldest first. A write keeps its entry until it has finished. */
  private readonly writes: BufferedWrite[] = [];
  private readonly stalled = new Fifo<Waiter>();
  /** Entries that have been reserved and not yet filled. */
  private reserved = 0;
  private isDraining = false;

  constructor(
    private readonly queue: EventQueue,
    private readonly capacity: number,
    /** Null for a store buffer, which gives way to nothing. */
    private readonly below: { readonly pendingReads: number } | null,
    /** Orders the buffers that could drain one core's writes at the same time. It rises with the distance from the core. */
    private readonly drainOrder: number,
  ) {
    super();
  }

  /** Returns false if the buffer is full. The waiter is then resumed once it has an entry. Either way, `add` must follow. */
  reserve(waiter: Waiter): boolean {
    if (this.writes.length + this.reserved < this.capacity) {
      this.reserved++;
      return true;
    }
    this.stalled.push(waiter);
    this.wake();
    return false;
  }

  add(write: BufferedWrite): void {
    this.reserved--;
    this.writes.push(write);
    this.wake();
  }

  /** Whether a single buffered write has every byte of a range. */
  covers(high: number, low: number, size: number): boolean {
    for (const write of this.writes) {
      const offset = distanceBetween(write.writeHigh, write.writeLow, high, low);
      if (offset >= 0 && offset + size <= write.writeSize) return true;
    }
    return false;
  }

  wake(): void {
    const { queue, writes } = this;
    if (!this.isDraining && writes.length > 0)
      queue.schedule(this, queue.now, Priority.Drain + writes[0].core * ORDERS_PER_CORE + this.drainOrder);
  }

  run(): void {
    const givesWay = this.stalled.isEmpty && this.below !== null && this.below.pendingReads > 0;
    if (this.isDraining || givesWay) return;
    this.isDraining = true;
    this.writes[0].resume(this.queue.now);
  }

  /** The oldest write has finished. */
  noteDrained(): void {
    this.isDraining = false;
    this.writes.shift();
    const next = this.stalled.shift();
    if (next) {
      this.reserved++;
      next.resume(this.queue.now);
    }
    this.wake();
  }

  override saveState(snapshot: Snapshot): void {
    const { reserved, isDraining } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { reserved, isDraining });
    snapshot.lists(this.writes);
    snapshot.parts([this.stalled]);
  }
}
