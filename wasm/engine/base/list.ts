import { Block } from './block';

const FIRST_CAPACITY = 4;

/** An array that grows. */
export class List<T> {
  [key: number]: T;
  length: i32 = 0;
  items: Block<T> = Block.of<T>(FIRST_CAPACITY);
  private capacity: i32 = FIRST_CAPACITY;

  @inline
  @operator('[]')
  get(index: i32): T {
    return this.items[index];
  }

  push(item: T): void {
    if (this.length == this.capacity) this.grow();
    this.items[this.length++] = item;
  }

  unshift(item: T): void {
    this.push(item);
    this.items.move(1, 0, this.length - 1);
    this.items[0] = item;
  }

  private grow(): void {
    this.capacity *= 2;
    this.items = this.items.widened(this.length, this.capacity);
  }
}
