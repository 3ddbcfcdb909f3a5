import type { Snapshot, Stateful } from '../../base/snapshot';
import type { TagStore } from './tag-store';
import { WayOrder } from '../replacement/way-order';

/** The order in which the slots of a victim cache were filled. Empty ones are the oldest. */
export class VictimBuffer implements Stateful {
  private readonly order: WayOrder;
  private readonly firstSlot: number;

  constructor({ waySlots, slots }: TagStore) {
    this.firstSlot = waySlots;
    this.order = new WayOrder(1, slots.length - waySlots);
  }

  /** The slot for the next victim, which becomes the newest. */
  takeOldest(): number {
    return this.firstSlot + this.order.renewOldest(0);
  }

  noteFill(slot: number): void {
    this.order.makeNewest(0, slot - this.firstSlot);
  }

  noteVacancy(slot: number): void {
    this.order.makeOldest(0, slot - this.firstSlot);
  }

  oldestFirst(): number[] {
    return this.order.oldestFirst(0).map((way) => this.firstSlot + way);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.order]);
  }
}
