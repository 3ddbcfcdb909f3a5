import { WayOrder } from '../replacement/way-order';
import { CacheSpec } from './spec';

/** The order in which the slots of a victim cache were filled. Empty ones are the oldest. */
export class VictimBuffer {
  private readonly order: WayOrder;
  private readonly firstSlot: i32;

  constructor(spec: CacheSpec) {
    this.firstSlot = spec.sets * spec.ways;
    this.order = new WayOrder(1, spec.victim);
  }

  get oldest(): i32 {
    return this.firstSlot + this.order.oldestOf(0);
  }

  newerThan(slot: i32): i32 {
    return this.firstSlot + this.order.newerThan(0, slot - this.firstSlot);
  }

  noteFill(slot: i32): void {
    this.order.makeNewest(0, slot - this.firstSlot);
  }

  noteVacancy(slot: i32): void {
    this.order.makeOldest(0, slot - this.firstSlot);
  }
}
