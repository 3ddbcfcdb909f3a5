// Nothing is ever freed, so new memory is zero.

export function make<T>(extraBytes: i32 = 0): T {
  return changetype<T>(heap.alloc(offsetof<T>() + extraBytes));
}

/** A list of items that lie in place. Growing it moves them. */
@unmanaged
export class Items<T> {
  start: usize;
  length: i32;
  private capacity: i32;

  @inline
  at(index: i32): T {
    return changetype<T>(this.start + index * offsetof<T>());
  }

  @inline
  push(): T {
    if (this.length == this.capacity) this.grow();
    return this.at(this.length++);
  }

  private grow(): void {
    this.capacity = 2 * this.capacity + 16;
    const start = heap.alloc(this.capacity * offsetof<T>());
    memory.copy(start, this.start, this.length * offsetof<T>());
    this.start = start;
  }
}

const ENTRY_BYTES = 12;
/** 2^64 over the golden ratio. */
export const GOLDEN: u64 = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;

/** Maps 64 bits to a pointer or a number, which is never zero. */
@unmanaged
export class Table {
  private entries: usize;
  private bits: i32;
  private count: i32;

  static create(): Table {
    const table = make<Table>();
    table.bits = 12;
    table.entries = heap.alloc(ENTRY_BYTES << table.bits);
    return table;
  }

  /** Zero if the key is missing. */
  @inline
  get(key: u64): usize {
    return load<usize>(this.placeOf(key), 8);
  }

  add(key: u64, value: usize): void {
    if (2 * ++this.count > 1 << this.bits) this.grow();
    this.put(key, value);
  }

  @inline
  private placeOf(key: u64): usize {
    let index = ((key * GOLDEN) >>> (64 - this.bits)) as i32;
    let place = this.entries + index * ENTRY_BYTES;
    while (load<usize>(place, 8) != 0 && load<u64>(place) != key) {
      index = (index + 1) & ((1 << this.bits) - 1);
      place = this.entries + index * ENTRY_BYTES;
    }
    return place;
  }

  private put(key: u64, value: usize): void {
    const place = this.placeOf(key);
    store<u64>(place, key);
    store<usize>(place, value, 8);
  }

  private grow(): void {
    const old = this.entries;
    const end = old + (ENTRY_BYTES << this.bits);
    this.entries = heap.alloc(ENTRY_BYTES << ++this.bits);
    for (let place = old; place < end; place += ENTRY_BYTES)
      if (load<usize>(place, 8) != 0) this.put(load<u64>(place), load<usize>(place, 8));
  }
}

export function pairOf(first: u32, second: u32): u64 {
  return ((first as u64) << 32) | (second as u64);
}
