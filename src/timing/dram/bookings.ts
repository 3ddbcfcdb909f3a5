import type { Snapshot, Stateful } from '../../base/snapshot';

/** The stretches of time for which a bus is taken. A later request may use a gap between them. */
export class Bookings implements Stateful {
  /** The start and end of each, in order. */
  private readonly times: number[] = [];

  /** How much later a stretch must start to clear the first booking that it meets. Zero if it meets none. */
  delayFor(start: number, length: number): number {
    const { times } = this;
    for (let index = 0; length > 0 && index < times.length && times[index] < start + length; index += 2) {
      if (times[index + 1] > start) return times[index + 1] - start;
    }
    return 0;
  }

  book(start: number, length: number): void {
    if (length === 0) return;
    const { times } = this;
    let index = times.push(0, 0) - 2;
    for (; index > 0 && times[index - 2] > start; index -= 2) {
      times[index] = times[index - 2];
      times[index + 1] = times[index - 1];
    }
    times[index] = start;
    times[index + 1] = start + length;
  }

  forgetBefore(time: number): void {
    const { times } = this;
    let over = 0;
    while (over < times.length && times[over + 1] <= time) over += 2;
    if (over > 0) times.splice(0, over);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.lists(this.times);
  }
}
