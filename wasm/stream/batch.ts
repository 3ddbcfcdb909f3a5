// The batch that is being filled, and what is remembered of those that the engine has yet to give back.
import { StreamLimit } from '../../src/programs/stream/codes';
import { BATCH_CAPACITY, BatchLayout, Operation } from '../../src/trace/operation';
import { Block } from './blocks';
import { Use } from './segments';

/** It has the columns of a `RecordBatch`. */
export const BATCH = memory.data(BatchLayout.Bytes, 64);

const ORIGINS = memory.data(8 * BATCH_CAPACITY * StreamLimit.Slots, 64);

/** Where a record is counted. */
@unmanaged
export class Origin {
  use: Use;
  /** Not of a fetch. */
  block: Block;

  @inline
  static of(origins: usize, record: i32): Origin {
    return changetype<Origin>(origins + record * offsetof<Origin>());
  }

  @inline
  writeRecord(record: i32, operation: Operation, address: u64, size: i32, use: Use): void {
    store<u8>(record, operation, BATCH + BatchLayout.Operations);
    store<i32>(4 * record, (address >> 32) as i32, BATCH + BatchLayout.Highs);
    store<i32>(4 * record, address as i32, BATCH + BatchLayout.Lows);
    store<i32>(4 * record, size, BATCH + BatchLayout.Sizes);
    this.use = use;
  }
}

export function originsOf(slot: i32): usize {
  return ORIGINS + slot * BATCH_CAPACITY * offsetof<Origin>();
}
