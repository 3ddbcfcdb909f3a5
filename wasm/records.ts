// A batch of records, a column for each field, as src/trace/records.ts has it.

export const CAPACITY = 8192;
/** Columns a multiple of 4 KiB apart would share their sets in the processor's cache. */
const GAP = 320;
export const highs = memory.data(4 * CAPACITY + GAP, 64);
export const lows = memory.data(4 * CAPACITY + GAP, 64);
export const sizes = memory.data(4 * CAPACITY + GAP, 64);
export const lines = memory.data(4 * CAPACITY + GAP, 64);
export const operations = memory.data(CAPACITY + GAP, 64);
export const cores = memory.data(CAPACITY + GAP, 64);
export const instructionHighs = memory.data(4 * CAPACITY + GAP, 64);
export const instructionLows = memory.data(4 * CAPACITY + GAP, 64);
