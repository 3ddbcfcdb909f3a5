import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Arbiter } from '../../engine/machine';
import { Fifo } from './fifo';
import type { Waiter } from './waiter';

/** Admits a fixed number of holders at once. It models a cache's MSHRs, or an arbiter with its one request. */
export class Semaphore implements Stateful {
  private readonly favoured = new Fifo<Waiter>();
  private readonly others = new Fifo<Waiter>();

  constructor(
    private free: number,
    private readonly favours: Arbiter = 'oldest',
  ) {}

  /** Returns false if the waiter must wait. The waiter is then resumed as a holder. */
  acquire(waiter: Waiter, isFetch: boolean): boolean {
    if (this.free > 0) {
      this.free--;
      return true;
    }
    const isFavoured = this.favours === (isFetch ? 'instructions' : 'data');
    (isFavoured ? this.favoured : this.others).push(waiter);
    return false;
  }

  release(now: number): void {
    const next = this.favoured.shift() ?? this.others.shift();
    if (next) next.resume(now);
    else this.free++;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { free: this.free });
    snapshot.parts([this.favoured, this.others]);
  }
}
