import type { LineTable } from '../cache/line-table';
import { WayOrder } from '../replacement/way-order';

/** The fully associative twin of a cache, which tells conflict misses from capacity misses. */
export class Shadow {
  private readonly slots: Int32Array;
  /** Empty slots are the oldest. */
  private readonly order: WayOrder;
  /** A slot joins the order when it is first needed, so a large cache starts at once. */
  private used = 1;

  constructor(
    private readonly lines: LineTable,
    private readonly field: number,
    capacity: number,
    private readonly hitsRenew: boolean,
  ) {
    this.slots = new Int32Array(capacity);
    this.order = new WayOrder(1, capacity | 0, 1);
  }

  holds(line: number): boolean {
    return this.slots[this.lines.rows[line + this.field]] === line;
  }

  /** Of a line that it holds. */
  slotOf(line: number): number {
    return this.lines.rows[line + this.field];
  }

  /** Returns whether the shadow held the line. */
  lookUp(line: number, allocates: boolean): boolean {
    const { rows } = this.lines;
    const slot = rows[line + this.field];
    if (this.slots[slot] === line) {
      if (this.hitsRenew) this.order.makeNewest(0, slot);
      return true;
    }
    if (allocates) {
      const reused = this.used < this.slots.length ? this.takeWhileFilling() : this.order.renewOldest(0);
      this.slots[reused] = line;
      rows[line + this.field] = reused;
    }
    return false;
  }

  drop(line: number): void {
    if (!this.holds(line)) return;
    const slot = this.lines.rows[line + this.field];
    this.slots[slot] = 0;
    this.order.makeOldest(0, slot);
  }

  private takeWhileFilling(): number {
    if (this.slots[this.order.oldest(0)] === 0) return this.order.renewOldest(0);
    this.order.addNewest(0, this.used);
    return this.used++;
  }
}
