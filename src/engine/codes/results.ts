export const enum Outcome {
  Hit,
  Cold,
  Capacity,
  Conflict,
  TrueSharing,
  FalseSharing,
  Inclusion,
  Skipped,
  Flush,
  Invalidate,
}

/** What else befell a record, as bits. All but the first two are of its first cache. */
export const enum Note {
  TlbMiss = 1,
  PageWalk = 2,
  VictimHit = 4,
  /** It was the first use of a prefetched line. */
  Prefetched = 8,
  /** It missed, and would have hit with no prefetcher. */
  CausedByPrefetch = 16,
}

/** Who supplied a line: an index into the machine's caches, or one of these. A larger number is farther away. */
export const enum Server {
  /** Add the core. */
  FirstCore = 32,
  Memory = 255,
}

/**
 * What became of a request is packed into an integer: the outcome of its first miss, the farthest server, and which of
 * the request's lines missed first.
 */
export const enum ResultLayout {
  OutcomeMask = 0xf,
  ServerShift = 4,
  ServerMask = 0xff,
  /** Set when the line moves up from an exclusive cache with its dirty bit. */
  ArrivesDirty = 0x1000,
  PieceShift = 13,
  LastPiece = 0x1ffff,
}

/** Where a cache has no slot for a line. */
export const NO_SLOT = -1;
