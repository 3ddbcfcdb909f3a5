// The batch that is being filled. It has the columns of a `RecordBatch`, and two more.
import { BATCH_CAPACITY, BatchLayout, Operation } from '../../src/trace/operation';

export const BATCH = memory.data(BatchLayout.Bytes + 1024, 64);
/** Each record's `Use` and `Block`. */
export const USES = memory.data(4 * BATCH_CAPACITY + 320, 64);
export const BLOCKS = memory.data(4 * BATCH_CAPACITY, 64);

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- To TypeScript, only a method may be @inline.
export class Records {
  @inline
  static write(record: i32, operation: Operation, address: u64, size: i32, use: usize): void {
    store<u8>(record, operation, BATCH + BatchLayout.Operations);
    store<i32>(4 * record, (address >> 32) as i32, BATCH + BatchLayout.Highs);
    store<i32>(4 * record, address as i32, BATCH + BatchLayout.Lows);
    store<i32>(4 * record, size, BATCH + BatchLayout.Sizes);
    store<usize>(4 * record, use, USES);
  }
}

export function addressOf(record: i32): u64 {
  const high = load<u32>(4 * record, BATCH + BatchLayout.Highs) as u64;
  return (high << 32) | (load<u32>(4 * record, BATCH + BatchLayout.Lows) as u64);
}

export function sizeOf(record: i32): i32 {
  return load<i32>(4 * record, BATCH + BatchLayout.Sizes);
}

export function isFetch(record: i32): bool {
  return load<u8>(record, BATCH + BatchLayout.Operations) == Operation.Fetch;
}
