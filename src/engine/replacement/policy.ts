import type { Stateful } from '../../base/snapshot';
import type { LineTable } from '../cache/line-table';
import type { RequestKind } from '../level';
import type { LockedWays } from './locked-ways';
import type { NextUseTable } from './next-use-table';

export interface PolicyContext {
  sets: number;
  ways: number;
  seed: number;
  /** Ways that must not be chosen. Every full set has one that may be. */
  locks?: LockedWays;
  /** For a policy that `looksAhead`: the cache's requests, and the table whose rows name its lines. */
  lookahead?: { nextUses: NextUseTable; lines: LineTable };
}

/** The very access that a policy is being told of. The object is used again, so copy what you keep. */
export interface Access {
  /** As this cache was asked: a write miss above is a read here, and a write-back is a write. */
  readonly kind: RequestKind;
  readonly core: number;
  /** The halves of the address of the instruction whose record caused it, or zeros if the trace does not say. */
  readonly instructionHigh: number;
  readonly instructionLow: number;
  readonly isPrefetch: boolean;
  readonly isPageWalk: boolean;
  /** How many hits it stands for, of which it is the last. It is 1 unless the definition `mergesHits`. */
  readonly count: number;
}

/**
 * The cache fills invalid ways itself, and asks a policy only about full sets. With `saveState`, the editor takes a
 * policy back to a checkpoint. Without it, the editor replays from the first record.
 */
export interface ReplacementPolicy extends Partial<Stateful> {
  /** Comes first in every demand access, hit or miss. */
  onAccess?(line: number, access: Access): void;
  onHit?(set: number, way: number, access: Access): void;
  onFill?(set: number, way: number, line: number, access: Access): void;
  onInvalidate?(set: number, way: number): void;
  chooseVictim(set: number, access: Access): number;
  /** The victim if the next access misses in a set, where that access would itself change the choice. */
  nextVictim?(set: number): number;
  /** Puts some ways of a set in order of age, if the policy keeps one. A flush writes them back in that order. */
  sortOldestFirst?(set: number, ways: number[]): number[];
  /** A set's state in a few characters, for each way or as a whole. */
  describe?(set: number): { ways?: string[]; set?: string };
}

export interface PolicyDefinition {
  name: string;
  /** Completes "Evicts …". */
  evicts: string;
  /** How to read what `describe` gives. */
  stateKey?: string;
  /**
   * Lets the engine tell of several hits on one line as one, for speed. `repeats` merges hits in a row. `between-misses`
   * merges all of a line's hits until the cache does something else, and keeps the order of last hits: A B A C B is told
   * as A twice, C once and B twice. Without this key, a policy is told of each hit as it happens.
   */
  mergesHits?: 'repeats' | 'between-misses';
  /** It needs a pre-pass over the trace, to learn the cache's requests. */
  looksAhead?: boolean;
  /** The bits that hardware keeps for it in a whole cache. Missing if none could be built. */
  stateBits?(sets: number, ways: number): number;
  create(context: PolicyContext): ReplacementPolicy;
}

/** The bits of a number that names one of `count` things. */
export const bitsToName = (count: number): number => (count <= 1 ? 0 : 32 - Math.clz32(count - 1));

export const eachWay = (ways: number, describe: (way: number) => string): { ways: string[] } => ({
  ways: Array.from({ length: ways }, (_, way) => describe(way)),
});
