import type { LineTable } from '../cache/line-table';
import type { Future } from './next-use-table';
import type { LockedWays } from './locked-ways';

export interface PolicyContext {
  sets: number;
  ways: number;
  seed: number;
  /** Ways that must not be chosen. Every full set has one that may be. */
  locks?: LockedWays;
  /** For a policy that `looksAhead`: the cache's requests, and the table whose rows name its lines. */
  lookahead?: { future: Future; lines: LineTable };
}

/** The cache fills invalid ways itself. A policy keeps only its own state, in fields, and is asked only about full sets. */
export interface ReplacementPolicy {
  /** Comes first in every demand access, hit or miss, if the definition `seesAccesses`. */
  onAccess?(line: number): void;
  onHit?(set: number, way: number): void;
  onFill?(set: number, way: number, line: number): void;
  onInvalidate?(set: number, way: number): void;
  chooseVictim(set: number): number;
  /** The victim if the next access misses in a set, where that access would itself change the choice. */
  nextVictim?(set: number): number;
  /** Every way of a set, in the order in which they would be evicted, if the policy keeps one. */
  oldestFirst?(set: number): number[];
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
   * Which hits the engine may leave out for speed. `repeats`: those on the line that was accessed last.
   * `superseded`: also any hit on a line that is hit again before the next miss.
   */
  skippableHits: 'none' | 'repeats' | 'superseded';
  /** The first hit after a fill changes the state, so it is never left out as a repeat. */
  needsFirstHit?: boolean;
  seesAccesses?: boolean;
  /** It needs a rehearsal of the run, to learn the cache's requests. */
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
