// The records of a slice, and what became of them. These are outside the heap, so no checkpoint copies them.
import { BATCH_CAPACITY, Operation } from '../../../src/trace/operation';
import { joinHalves } from '../base/address';
import { Block } from '../base/block';

export const OPERATIONS = memory.data(BATCH_CAPACITY, 64);
export const CORES = memory.data(BATCH_CAPACITY, 64);
export const HIGHS = memory.data(4 * BATCH_CAPACITY, 64);
export const LOWS = memory.data(4 * BATCH_CAPACITY, 64);
export const SIZES = memory.data(4 * BATCH_CAPACITY, 64);
/** Filled only in a machine that is watched. */
export const TRACE_LINES = memory.data(4 * BATCH_CAPACITY, 64);
/** Filled only if the batch names its records' instructions. */
export const INSTRUCTION_HIGHS = memory.data(4 * BATCH_CAPACITY, 64);
export const INSTRUCTION_LOWS = memory.data(4 * BATCH_CAPACITY, 64);

/** The indexes of the records that are not plain hits. Only those have entries in the columns below. */
export const listed = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const results = changetype<Block<i32>>(memory.data(4 * BATCH_CAPACITY, 64));
export const ticks = changetype<Block<f64>>(memory.data(8 * BATCH_CAPACITY, 64));
export const notes = changetype<Block<u8>>(memory.data(BATCH_CAPACITY, 64));
export const hitChances = changetype<Block<f32>>(memory.data(4 * BATCH_CAPACITY, 64));

export function operationOf(record: i32): Operation {
  return load<u8>(record, OPERATIONS);
}

export function coreOf(record: i32): i32 {
  return load<u8>(record, CORES);
}

export function highOfRecord(record: i32): i32 {
  return load<i32>(4 * record, HIGHS);
}

export function lowOfRecord(record: i32): i32 {
  return load<i32>(4 * record, LOWS);
}

export function addressOfRecord(record: i32): u64 {
  return joinHalves(highOfRecord(record), lowOfRecord(record));
}

export function instructionOfRecord(record: i32): u64 {
  return joinHalves(load<i32>(4 * record, INSTRUCTION_HIGHS), load<i32>(4 * record, INSTRUCTION_LOWS));
}

export function sizeOf(record: i32): i32 {
  return load<i32>(4 * record, SIZES);
}

export function traceLineOf(record: i32): i32 {
  return load<i32>(4 * record, TRACE_LINES);
}
