import type { Snapshot, Stateful } from '../../base/snapshot';

/** A queue that stays fast when it is long. `Array.shift` copies a long array at every call. */
export class Fifo<Item> implements Stateful {
  private readonly items: Item[] = [];
  private head = 0;

  get isEmpty(): boolean {
    return this.head === this.items.length;
  }

  push(item: Item): void {
    this.items.push(item);
  }

  shift(): Item | undefined {
    const { items } = this;
    if (this.isEmpty) return undefined;
    const item = items[this.head++];
    if (2 * this.head >= items.length) {
      for (let index = this.head; index < items.length; index++) items[index - this.head] = items[index];
      // Setting `length` to zero would free the array's storage.
      for (; this.head > 0; this.head--) items.pop();
    }
    return item;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.lists(this.items);
    snapshot.fields(this, { head: this.head });
  }
}
