// Observers are in JavaScript. They are given events in bulk, which costs far less than a call for each.
import { EVENT_CAPACITY, EventField, EventHeader } from '../../../src/engine/codes/events';
import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { deliverEvents } from '../host/host';

export const eventBuffer = changetype<Block<i32>>(memory.data(4 * EventField.Width * EVENT_CAPACITY, 64));

// These are not on the heap, so restoring a checkpoint leaves them as they are.
let count = 0;
let isStopped = false;

export function emit(kind: i32, cache: i32, set: i32, line: Line, record: i32, a: i32, b: i32): void {
  if (isStopped) return;
  const event = Block.at<i32>(changetype<usize>(eventBuffer) + 4 * EventField.Width * (count as usize));
  event[EventField.Header] = kind | (cache << EventHeader.CacheShift);
  event[EventField.Set] = set;
  event[EventField.Line] = line as i32;
  event[EventField.Record] = record;
  event[EventField.A] = a;
  event[EventField.B] = b;
  if (++count == EVENT_CAPACITY) flushEvents();
}

export function flushEvents(): void {
  const events = count;
  count = 0;
  if (events > 0) deliverEvents(events);
}

/** For good: a replay must add nothing to a finished run's figures. */
export function stopEvents(): void {
  isStopped = true;
}
