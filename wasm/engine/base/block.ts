import { allocate } from './heap';

/** An array of a fixed length, which starts as zeros. It is a bare pointer, and does not check an index. */
@final
@unmanaged
export class Block<T> {
  [key: number]: T;

  static of<T>(length: i32): Block<T> {
    return changetype<Block<T>>(allocate((length as u64) * sizeof<T>()));
  }

  static at<T>(pointer: usize): Block<T> {
    return changetype<Block<T>>(pointer);
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (index as usize) * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (index as usize) * sizeof<T>(), value);
  }

  swap(first: i32, second: i32): void {
    const value = this[first];
    this[first] = this[second];
    this[second] = value;
  }

  /** A longer block that starts with the first `length` items of this one. */
  widened(length: i32, newLength: i32): Block<T> {
    const block = Block.of<T>(newLength);
    memory.copy(changetype<usize>(block), changetype<usize>(this), (length as usize) * sizeof<T>());
    return block;
  }

  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (length as usize) * sizeof<T>());
  }

  /** Moves `count` items, which may overlap their new place. */
  move(to: i32, from: i32, count: i32): void {
    const start = changetype<usize>(this);
    const size = sizeof<T>();
    memory.copy(start + (to as usize) * size, start + (from as usize) * size, (count as usize) * size);
  }
}
