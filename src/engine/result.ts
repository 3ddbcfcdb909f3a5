import { type Outcome, ResultLayout } from './codes/results';

export { Note, Outcome, Server } from './codes/results';

/** The miss classes, with coherence split in two. */
export const MISS_KINDS = ['cold', 'capacity', 'conflict', 'trueSharing', 'falseSharing', 'inclusion'] as const;
export type MissKind = (typeof MISS_KINDS)[number];

/** Indexed by `Outcome`. */
export const OUTCOME_NAMES = ['hit', ...MISS_KINDS, 'skipped', 'flush', 'invalidate'] as const;
export type OutcomeName = (typeof OUTCOME_NAMES)[number];

/** What became of a request, as `ResultLayout` packs it. */
export type Result = number;

export const resultOf = (outcome: Outcome, server: number): Result => outcome | (server << ResultLayout.ServerShift);

export const outcomeOf = (result: Result): Outcome => result & ResultLayout.OutcomeMask;

export const serverOf = (result: Result): number => (result >> ResultLayout.ServerShift) & ResultLayout.ServerMask;

export const pieceOf = (result: Result): number => result >> ResultLayout.PieceShift;
