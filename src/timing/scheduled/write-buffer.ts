import { distanceBetween } from '../../base/address';
import { type EventQueue, Rank, TimedEvent } from './event-queue';
import type { Process } from './process';
import type { Station } from './station';

/** More than any `drainOrder`. */
const ORDERS_PER_CORE = 2 ** 20;

/** Writes that wait to go down, one at a time, while no read is below or while someone needs their room. */
export class WriteBuffer extends TimedEvent {
  /** Oldest first. Each is a process that has yet to make its write, and keeps its place until it has. */
  private readonly writes: Process[] = [];
  private readonly stalled: Process[] = [];
  /** Places that stalled processes have been given, and not yet taken. */
  private promised = 0;
  private isDraining = false;

  /** A store buffer has no `below` to give way to. */
  constructor(
    private readonly queue: EventQueue,
    private readonly capacity: number,
    private readonly below: Station | null,
    /** Orders the buffers that could drain one core's writes at the same time. It rises with the distance from the core. */
    private readonly drainOrder: number,
  ) {
    super();
    below?.buffersAbove.push(this);
  }

  /** If it returns false, the process is resumed once there is a place for it. It must then `add`. */
  reserve(process: Process): boolean {
    const hasRoom = this.writes.length + this.promised < this.capacity;
    if (hasRoom) this.promised++;
    else this.stalled.push(process);
    if (!hasRoom) this.wake();
    return hasRoom;
  }

  add(write: Process): void {
    this.promised--;
    this.writes.push(write);
    this.wake();
  }

  /** Whether one waiting write has all of a range. */
  covers(high: number, low: number, size: number): boolean {
    for (const write of this.writes) {
      const offset = distanceBetween(write.writeHigh, write.writeLow, high, low);
      if (offset >= 0 && offset + size <= write.writeSize) return true;
    }
    return false;
  }

  wake(): void {
    if (!this.isDraining && this.writes.length > 0)
      this.queue.schedule(
        this,
        this.queue.now,
        Rank.Drain + this.writes[0].program.core * ORDERS_PER_CORE + this.drainOrder,
      );
  }

  run(): void {
    if (this.isDraining || (this.stalled.length === 0 && this.below !== null && this.below.reads > 0)) return;
    this.isDraining = true;
    this.writes[0].resume(this.queue.now);
  }

  noteDrained(): void {
    this.isDraining = false;
    this.writes.shift();
    const next = this.stalled.shift();
    if (next) this.promised++;
    next?.resume(this.queue.now);
    this.wake();
  }
}
