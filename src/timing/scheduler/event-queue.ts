import type { Snapshot, Stateful } from '../../base/snapshot';

/**
 * Orders the events that are due at the same time: the lower value runs first. No two queued events may have the same
 * value. The shape of the heap would break such a tie, and that shape depends on where the trace was cut into slices.
 */
export const enum Priority {
  /** The queue numbers these events in the order in which they are scheduled. */
  Work = 0,
  /** Plus the number of prefetches so far. A prefetch gives way to the access that started it. */
  Prefetch = 5e14,
  /** Plus the stream. A record starts after everything that ends at that time. */
  Start = 1e15,
  /** Plus the buffer's own order. Buffers and DRAM choose once every request of that time has arrived. */
  Drain = 2e15,
  Dram = 3e15,
}

const NOT_QUEUED = -1;

export abstract class TimedEvent implements Stateful {
  // The fractions make V8 keep these fields as doubles from the start.
  due = 0.5;
  order = 0.5;
  /** Its index in the heap. */
  position = NOT_QUEUED;

  abstract run(): void;

  saveState(snapshot: Snapshot): void {
    const { due, order, position } = this;
    snapshot.fields(this, { due, order, position });
  }
}

/** A binary heap of what happens next. Time jumps from one event to the next, so idle cycles cost nothing. */
export class EventQueue implements Stateful {
  now = 0.5;
  /** When the first event is due. */
  nextDue = Infinity;
  private readonly heap: TimedEvent[] = [];
  private scheduled = 0;

  constructor() {
    this.now = 0;
  }

  /** If the event is queued already, this moves it. */
  schedule(event: TimedEvent, due: number, priority: number): void {
    event.due = due;
    event.order = priority === Priority.Work ? this.scheduled++ : priority;
    if (event.position === NOT_QUEUED) event.position = this.heap.push(event) - 1;
    else this.sink(event);
    this.lift(event);
    this.nextDue = this.heap[0].due;
  }

  /** Whether an event at this time and priority would be the first. */
  wouldBeFirst(due: number, priority: number): boolean {
    return due < this.nextDue || (due === this.nextDue && priority < this.heap[0].order);
  }

  /** Returns false if no event was queued. */
  runNext(): boolean {
    const { heap } = this;
    const last = heap.pop();
    if (last === undefined) return false;
    const first = heap.length === 0 ? last : heap[0];
    if (first !== last) {
      last.position = 0;
      this.sink(last);
    }
    this.nextDue = heap.length === 0 ? Infinity : heap[0].due;
    first.position = NOT_QUEUED;
    this.now = first.due;
    first.run();
    return true;
  }

  saveState(snapshot: Snapshot): void {
    const { now, nextDue, scheduled } = this;
    snapshot.fields(this, { now, nextDue, scheduled });
    snapshot.lists(this.heap);
  }

  private lift(event: TimedEvent): void {
    const { heap } = this;
    let { position } = event;
    for (; position > 0 && isBefore(event, heap[(position - 1) >> 1]); position = (position - 1) >> 1)
      this.place(heap[(position - 1) >> 1], position);
    this.place(event, position);
  }

  private sink(event: TimedEvent): void {
    const { heap } = this;
    let { position } = event;
    for (let child = 2 * position + 1; child < heap.length; position = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], event)) break;
      this.place(heap[child], position);
    }
    this.place(event, position);
  }

  private place(event: TimedEvent, position: number): void {
    this.heap[position] = event;
    event.position = position;
  }
}

function isBefore(first: TimedEvent, second: TimedEvent): boolean {
  return first.due < second.due || (first.due === second.due && first.order < second.order);
}
