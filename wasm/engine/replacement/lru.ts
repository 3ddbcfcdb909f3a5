import { Access } from '../core/access';
import { FirstInFirstOut } from './fifo';

/** A hit sends its line to the back of the queue. */
export class LeastRecentlyUsed extends FirstInFirstOut {
  override onHit(set: i32, way: i32, _access: Access): void {
    this.order.makeNewest(set, way);
  }
}

export class MostRecentlyUsed extends LeastRecentlyUsed {
  override chooseVictim(set: i32, _access: Access): i32 {
    let way = this.order.newestOf(set);
    while (this.isLocked(set, way)) way = this.order.olderThan(set, way);
    return way;
  }
}
