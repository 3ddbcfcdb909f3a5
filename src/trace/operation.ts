// The engine's WebAssembly imports this file too, so it has only enums and numbers.

/** The first three are also the kinds of request that a cache receives. */
export const enum Operation {
  Read,
  Write,
  Fetch,
  Modify,
  /** A read that triggers no prefetch. */
  QuietRead,
  Flush,
  Invalidate,
}

/** The size of a flush or invalidate record that covers every address. */
export const EVERYTHING = 0;

export const BATCH_CAPACITY = 8192;
