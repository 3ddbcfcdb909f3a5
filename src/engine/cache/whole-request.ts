import type { RequestKind } from '../level';
import { Outcome } from '../result';
import type { CacheEvents } from './cache-events';

/**
 * The request under way in a cache under `straddle: whole`. Each of its lines takes the usual steps, but together they
 * are one access and at most one miss, and the request goes down once, as it came.
 */
export class WholeRequest {
  high = 0;
  low = 0;
  size = 0;
  hasFetched = false;
  /** Whether the write must be passed on when its last line is done. */
  passesWrite = false;
  hasVictimHit = false;
  private hasMissed = false;
  private firstSet = 0;
  private firstLine = 0;
  /** In an array, because a field would box it. */
  private readonly hitChance: Float64Array | null;

  constructor(
    private readonly events: CacheEvents,
    estimatesHitChances: boolean,
  ) {
    this.hitChance = estimatesHitChances ? Float64Array.of(1) : null;
  }

  begin(high: number, low: number, size: number): void {
    this.high = high;
    this.low = low;
    this.size = size;
    this.firstLine = 0;
    this.hasMissed = this.hasFetched = this.passesWrite = this.hasVictimHit = false;
  }

  /** The first miss is counted at once. A hit is not known to be one until `end`. */
  noteLookUp(kind: RequestKind, set: number, line: number, outcome: Outcome): void {
    if (this.firstLine === 0) {
      this.firstSet = set;
      this.firstLine = line;
    }
    if (outcome === Outcome.Hit || this.hasMissed) return this.events.uncountedUse(set, line);
    this.hasMissed = true;
    this.events.access(kind, set, line, outcome);
  }

  noteHitChance(chance: number): void {
    if (this.hitChance !== null) this.hitChance[0] *= chance;
  }

  end(kind: RequestKind): void {
    const { events, hitChance } = this;
    if (!this.hasMissed) events.access(kind, this.firstSet, this.firstLine, Outcome.Hit);
    if (this.hasVictimHit && !this.hasFetched) events.victimHit();
    if (hitChance === null) return;
    events.hitChance(hitChance[0]);
    hitChance[0] = 1;
  }
}
