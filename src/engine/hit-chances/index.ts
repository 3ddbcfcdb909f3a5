import type { Snapshot, Stateful } from '../../base/snapshot';
import type { LineTable } from '../cache/line-table';
import { type CacheSpec, hasSubblocks } from '../machine';
import { isExclusive } from '../topology';
import { BoundedStamps } from './bounded-stamps';
import { ABSENT, AllStamps, type Stamps } from './stamps';

/** Below e to this power, a chance adds nothing to 1 in a double. */
const NEGLIGIBLE_EXPONENT = -40;

/** The estimate holds where any way may be the victim, and only its own misses bring a whole line in. */
export function estimatesHitChances(spec: CacheSpec): boolean {
  const isPlain = !hasSubblocks(spec) && spec.prefetch === null && spec.lock.length === 0 && !isExclusive(spec);
  return spec.replacement === 'random' && isPlain;
}

/**
 * Zhou's one-pass estimate of each access's chance of a hit under random replacement: a line survives each eviction
 * from its set with chance 1 − 1/ways, and the evictions since its last use are taken at their expected number.
 */
export class HitChances implements Stateful {
  readonly stamps: Stamps;
  /** The expected evictions so far of each set, counted from 1. */
  private readonly evictions: Float64Array;
  private readonly logOfSurvival: number;

  constructor({ sets, ways, epsilon }: CacheSpec, lines: LineTable) {
    this.evictions = new Float64Array(sets).fill(1);
    this.logOfSurvival = Math.log1p(-1 / ways);
    const horizon = Math.max(1, Math.log(epsilon) / this.logOfSurvival);
    this.stamps = epsilon === 0 ? new AllStamps(lines) : new BoundedStamps(this.evictions, horizon);
  }

  /** Returns the access's chance of a hit. A miss evicts only if it allocates in a set that `isFull`. */
  access(set: number, line: number, allocates: boolean, isFull: boolean): number {
    const { stamps, evictions } = this;
    const stamp = stamps.of(line);
    const exponent = (evictions[set] - stamp) * this.logOfSurvival;
    const isLost = stamp === ABSENT || exponent < NEGLIGIBLE_EXPONENT;
    const chance = stamp === evictions[set] ? 1 : isLost ? 0 : Math.exp(exponent);
    if (!allocates) return chance;
    if (isFull) evictions[set] += 1 - chance;
    stamps.put(line, evictions[set], set);
    return chance;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.evictions);
    snapshot.parts([this.stamps]);
  }
}
