/** Where each of a cache's counts is kept. They share one array, so that resetting and summing miss none. */
export const enum Counter {
  /** Add the kind of request. */
  Accesses = 0,
  /** Add the kind of request. */
  Misses = 3,
  /** Add the outcome, which starts at 1. */
  Classes = 5,
  Evictions = 12,
  Writebacks,
  BytesIn,
  BytesOut,
  VictimHits,
  ExpectedMisses,
  PrefetchesIssued,
  PrefetchFills,
  UsefulPrefetches,
  UnusedPrefetches,
  /** Misses that would have hit with no prefetcher, and hits that would have missed. */
  CausedMisses,
  PreventedMisses,
  Count,
}

export const enum MemoryCounter {
  Reads,
  Writes,
  BytesRead,
  BytesWritten,
  Count,
}

export const enum WalkCounter {
  Walks,
  Reads,
  Count,
}

export const enum RecordCounter {
  Instructions,
  Hits,
  Misses,
  Skipped,
  Maintenance,
  Count,
}

export const enum CoreCounter {
  Invalidations,
  Upgrades,
  Transfers,
  Count,
}

/** The first four are the requests, in the order of `Bus`. */
export const enum Message {
  /** A request delivered to another core. */
  Probe = 4,
  Acknowledgement,
  Transfer,
  WriteBack,
  /** Tells a directory that a core no longer holds a line. */
  EvictionNotice,
  Count,
}
