import { CacheEvents } from './events';
import { CacheSpec } from './spec';
import { TagStore } from './tag-store';

/** In place of a domain's index, for a cache that all cores share. */
export const NO_DOMAIN = -1;

/** A cache, as the coherence protocol and the other caches see it. Each method is about a range of addresses. */
export abstract class Neighbour {
  constructor(
    readonly spec: CacheSpec,
    readonly tags: TagStore,
    readonly events: CacheEvents,
    readonly domain: i32,
  ) {}

  abstract holdsAny(address: u64, size: i32): bool;
  /** Whether every byte of a range within one line is valid here. */
  abstract holdsAll(address: u64, size: i32): bool;
  /** Whether a byte's sub-block, or its line if that has none, is dirty. */
  abstract isDirtyAt(address: u64): bool;
  /** Makes the next write go through the protocol. */
  abstract forbidSilentWrites(address: u64, size: i32): void;
  /** Returns how many of the lines were dirty. */
  abstract markClean(address: u64, size: i32): i32;
  /** Sends the dirty bytes of `source` out of the domain that this cache is the last of. */
  abstract sendSnooped(address: u64, size: i32, source: Neighbour): void;
  abstract discard(address: u64, size: i32): void;
  /** Gives the lines up, with an `Absence` for the class of their next miss. Returns whether any was dirty. */
  abstract lose(address: u64, size: i32, absence: i32): bool;
}

/** An exclusive cache, as the caches above it see it. */
export abstract class VictimTaker {
  /** Returns whether the line's data had to come down. */
  abstract takeVictim(from: CacheSpec, address: u64, isDirty: bool): bool;
  /** Passes on the write-back of a line that a cache above keeps. */
  abstract writePast(from: CacheSpec, address: u64): void;
  /** A cache above has got the line without asking here. Returns whether the copy here was dirty. */
  abstract giveWay(address: u64): bool;
}
