// A batch of records, a column for each field, as src/trace/records.ts has it.

export const CAPACITY = 8192;
export const highs = memory.data(4 * CAPACITY, 64);
export const lows = memory.data(4 * CAPACITY, 64);
export const sizes = memory.data(4 * CAPACITY, 64);
export const operations = memory.data(CAPACITY, 64);

export const enum Operation {
  Read,
  Write,
  Fetch,
  Modify,
  QuietRead,
}
