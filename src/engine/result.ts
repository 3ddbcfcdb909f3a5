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

/** The miss classes, with coherence split in two. */
export const MISS_KINDS = ['cold', 'capacity', 'conflict', 'trueSharing', 'falseSharing', 'inclusion'] as const;
export type MissKind = (typeof MISS_KINDS)[number];

/** Indexed by `Outcome`. */
export const OUTCOME_NAMES = ['hit', ...MISS_KINDS, 'skipped', 'flush', 'invalidate'] as const;
export type OutcomeName = (typeof OUTCOME_NAMES)[number];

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
 * What became of a request, packed into an integer so that the hot path allocates nothing: the outcome of its first
 * miss, the farthest server, and which of the request's lines missed first.
 */
export type Result = number;

const enum Layout {
  OutcomeMask = 0xf,
  ServerShift = 4,
  ServerMask = 0xff,
  PieceShift = 13,
  LastPiece = 0x1ffff,
}

/** Set in a result when the line moves up from an exclusive cache with its dirty bit. */
export const ARRIVES_DIRTY = 0x1000;

export const resultOf = (outcome: Outcome, server: number): Result => outcome | (server << Layout.ServerShift);

export const outcomeOf = (result: Result): Outcome => result & Layout.OutcomeMask;

export const serverOf = (result: Result): number => (result >> Layout.ServerShift) & Layout.ServerMask;

export const pieceOf = (result: Result): number => result >> Layout.PieceShift;

/** The result of a request whose earlier lines gave `sofar`, and whose line number `piece` gave `next`. */
export function combine(sofar: Result, next: Result, piece: number): Result {
  const server = Math.max(serverOf(sofar), serverOf(next));
  const missesFirst = outcomeOf(sofar) === Outcome.Hit && outcomeOf(next) !== Outcome.Hit;
  const firstPiece = missesFirst ? Math.min(piece, Layout.LastPiece) : pieceOf(sofar);
  return resultOf(outcomeOf(missesFirst ? next : sofar), server) | (firstPiece << Layout.PieceShift);
}
