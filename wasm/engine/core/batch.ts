// The records of a slice, and what became of them. These are outside the heap, so no checkpoint copies them.
import { BATCH_CAPACITY } from '../../../src/trace/operation';
import { joinHalves } from '../base/address';
import { Block } from '../base/block';

export const operations = changetype<Block<u8>>(memory.data(BATCH_CAPACITY, 64));
export const cores = changetype<Block<u8>>(memory.data(BATCH_CAPACITY, 64));
export const highs = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const lows = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const sizes = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
/** Filled only while lines keep a history. */
export const traceLines = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));

/** The indexes of the records that are not plain hits. Only those have entries in the columns below. */
export const listed = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const results = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const ticks = changetype<Block<f64>>(memory.data(8 * BATCH_CAPACITY, 64));
export const notes = changetype<Block<u8>>(memory.data(BATCH_CAPACITY, 64));
export const hitChances = changetype<Block<f32>>(memory.data(4 * BATCH_CAPACITY, 64));

export function addressOfRecord(record: i32): u64 {
  return joinHalves(highs[record], lows[record]);
}
