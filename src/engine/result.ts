export const enum Outcome {
  Hit,
  Cold,
  Capacity,
  Conflict,
  Coherence,
  Inclusion,
  Skipped,
  Flush,
  Invalidate,
}

export const MISS_CLASSES = ['cold', 'capacity', 'conflict', 'coherence', 'inclusion'] as const;
export type MissClass = (typeof MISS_CLASSES)[number];

/** Indexed by `Outcome`. */
export const OUTCOME_NAMES = ['hit', ...MISS_CLASSES, 'skipped', 'flush', 'invalidate'] as const;
export type OutcomeName = (typeof OUTCOME_NAMES)[number];

/** Who supplied a line: an index into the machine's caches, or one of these. A larger number is farther away. */
export const enum Server {
  Memory = 31,
}

/**
 * What became of a request, packed into an integer so that the hot path allocates nothing: the outcome of its first
 * miss, the farthest server, and which of the request's lines missed first.
 */
export type Result = number;

const enum Layout {
  OutcomeMask = 0xf,
  ServerShift = 4,
  ServerMask = 0x1f,
  PieceShift = 9,
}

export const resultOf = (outcome: Outcome, server: number): Result => outcome | (server << Layout.ServerShift);

export const outcomeOf = (result: Result): Outcome => result & Layout.OutcomeMask;

export const serverOf = (result: Result): number => (result >> Layout.ServerShift) & Layout.ServerMask;

export const pieceOf = (result: Result): number => result >> Layout.PieceShift;

export const isMiss = (outcome: Outcome): boolean => outcome > Outcome.Hit && outcome < Outcome.Skipped;

/** The result of a request whose earlier lines gave `sofar`, and whose line number `piece` gave `next`. */
export function combine(sofar: Result, next: Result, piece: number): Result {
  const server = Math.max(serverOf(sofar), serverOf(next));
  const missesFirst = outcomeOf(sofar) === Outcome.Hit && outcomeOf(next) !== Outcome.Hit;
  const first = missesFirst ? next | (piece << Layout.PieceShift) : sofar;
  return resultOf(outcomeOf(first), server) | (pieceOf(first) << Layout.PieceShift);
}
