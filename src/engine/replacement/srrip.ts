import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { eachWay, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';
import { NO_WAY, WayGroups } from './way-groups';

/** How soon a line is expected to be used again. */
export const enum Prediction {
  Near = 0,
  Long = 2,
  Distant = 3,
}

const PREDICTIONS = 4;

/**
 * Re-reference interval prediction, in two bits a line. Ageing a set only adds to the set's age. A way keeps the age at
 * which its prediction was zero, and the ways with equal predictions form a group.
 */
export class StaticRrip implements ReplacementPolicy {
  private readonly ways: number;
  private readonly locks: LockedWays | undefined;
  /** By set. */
  private readonly ages: Int32Array;
  /** By slot. */
  private readonly zeroAt: Int32Array;
  /** A locked way is in none. */
  private readonly groups: WayGroups;

  constructor({ sets, ways, locks }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.ages = new Int32Array(sets);
    this.zeroAt = new Int32Array(sets * ways);
    this.groups = new WayGroups(sets * PREDICTIONS, ways);
  }

  onHit(set: number, way: number): void {
    if (this.zeroAt[set * this.ways + way] !== this.ages[set]) this.predict(set, way, Prediction.Near);
  }

  onFill(set: number, way: number): void {
    this.predict(set, way, this.predictFill(set));
  }

  chooseVictim(set: number): number {
    for (; ; this.ages[set]++) {
      const way = this.groups.lowest(groupOf(set, this.ages[set] - Prediction.Distant));
      if (way !== NO_WAY) return way;
    }
  }

  describe(set: number): { ways: string[]; set?: string } {
    const predictionOf = (way: number) => (this.ages[set] - this.zeroAt[set * this.ways + way]) >>> 0;
    return eachWay(this.ways, (way) => String(Math.min(Prediction.Distant, predictionOf(way))));
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.ages, this.zeroAt);
    snapshot.parts([this.groups]);
  }

  protected predictFill(_set: number): Prediction {
    return Prediction.Long;
  }

  private predict(set: number, way: number, prediction: Prediction): void {
    const slot = set * this.ways + way;
    this.groups.remove(groupOf(set, this.zeroAt[slot]), way);
    this.zeroAt[slot] = this.ages[set] - prediction;
    if (!this.locks?.has(set, way)) this.groups.add(groupOf(set, this.zeroAt[slot]), way);
  }
}

const groupOf = (set: number, zeroAt: number) => set * PREDICTIONS + (zeroAt & (PREDICTIONS - 1));

export const srrip = {
  name: 'srrip',
  evicts: 'the lowest way at age 3, ageing all until one is; a fill enters at 2 and a hit goes to 0',
  stateKey: '0 is expected again soonest, and 3 latest',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => 2 * sets * ways,
  create: (context) => new StaticRrip(context),
} satisfies PolicyDefinition;
