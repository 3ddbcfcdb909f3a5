export interface PolicyContext {
  sets: number;
  ways: number;
  seed: number;
}

/** The cache fills invalid ways itself. A policy keeps only its own state, in fields, and is asked only about full sets. */
export interface ReplacementPolicy {
  onHit?(set: number, way: number): void;
  onFill?(set: number, way: number): void;
  onInvalidate?(set: number, way: number): void;
  chooseVictim(set: number): number;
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
  create(context: PolicyContext): ReplacementPolicy;
}
