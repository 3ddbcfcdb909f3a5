import type { Stateful } from '../../base/snapshot';
import type { PolicyCode } from '../codes/settings';
import type { Lines } from '../events/cache-view';
import type { RequestKind } from '../request';
import type { NextUseTable } from './next-use-table';

export interface PolicyContext {
  sets: number;
  ways: number;
  seed: number;
  /** A locked way must not be chosen. Every full set has one that may be. */
  isLocked: (set: number, way: number) => boolean;
  /** Gives the address of a `line`. */
  lines: Lines;
  /** For a policy that `looksAhead`: the cache's requests. */
  nextUses?: NextUseTable;
}

/** A set's state in a few characters, for each way or as a whole. */
export interface SetState {
  ways?: string[];
  set?: string;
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
 * A policy that is written in TypeScript. The cache fills invalid ways itself, and asks a policy only about full sets.
 * With `saveState`, the editor takes it back to a checkpoint. Without, the editor replays from the first record.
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
  describe?(set: number): SetState;
}

interface PolicyFacts {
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
}

/** One that is part of the engine's WebAssembly, in wasm/engine/replacement. */
export interface CompiledPolicy extends PolicyFacts {
  code: PolicyCode;
  /** Whether it has an `onAccess`. The engine makes that call only if so. */
  hearsAccesses?: boolean;
  /** Puts the numbers that its `describe` gives for a set into words. */
  describe?(numbers: number[], ways: number): SetState;
}

export interface HostedPolicy extends PolicyFacts {
  code?: undefined;
  create(context: PolicyContext): ReplacementPolicy;
}

export type PolicyDefinition = CompiledPolicy | HostedPolicy;

export const eachWay = (ways: number, describe: (way: number) => string): { ways: string[] } => ({
  ways: Array.from({ length: ways }, (_, way) => describe(way)),
});
