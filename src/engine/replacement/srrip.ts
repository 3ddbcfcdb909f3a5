import type { LockedWays } from './locked-ways';
import { eachWay, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';

/** How soon a line is expected to be used again. */
export const enum Prediction {
  Near = 0,
  Long = 2,
  Distant = 3,
}

/** Re-reference interval prediction, in two bits a line. */
export class StaticRrip implements ReplacementPolicy {
  private readonly ways: number;
  private readonly locks: LockedWays | undefined;
  private readonly predictions: Uint8Array;
  /** By set: no way below this is distant. It spares a wide set a search from its start. */
  private readonly searchFrom: Int32Array;

  constructor({ sets, ways, locks }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.predictions = new Uint8Array(sets * ways);
    this.searchFrom = new Int32Array(sets);
  }

  onHit(set: number, way: number): void {
    this.predictions[set * this.ways + way] = Prediction.Near;
  }

  onFill(set: number, way: number): void {
    const prediction = (this.predictions[set * this.ways + way] = this.predictFill(set));
    if (prediction === Prediction.Distant && way < this.searchFrom[set]) this.searchFrom[set] = way;
  }

  chooseVictim(set: number): number {
    const { predictions, ways } = this;
    const first = set * ways;
    for (let way = this.searchFrom[set]; way < ways && this.locks === undefined; way++) {
      if (predictions[first + way] === Prediction.Distant) return (this.searchFrom[set] = way);
    }
    this.searchFrom[set] = 0;
    let victim = 0;
    let farthest = -1;
    for (let way = 0; way < ways && farthest < Prediction.Distant; way++) {
      if (predictions[first + way] <= farthest || this.locks?.has(set, way)) continue;
      farthest = predictions[first + way];
      victim = way;
    }
    const ageing = Prediction.Distant - farthest;
    for (let slot = first; ageing > 0 && slot < first + ways; slot++)
      predictions[slot] = Math.min(Prediction.Distant, predictions[slot] + ageing);
    return victim;
  }

  describe(set: number): { ways: string[]; set?: string } {
    return eachWay(this.ways, (way) => String(this.predictions[set * this.ways + way]));
  }

  protected predictFill(_set: number): Prediction {
    return Prediction.Long;
  }
}

export const srrip = {
  name: 'srrip',
  evicts: 'the lowest way at age 3, ageing all until one is; a fill enters at 2 and a hit goes to 0',
  stateKey: '0 is expected again soonest, and 3 latest',
  skippableHits: 'superseded',
  needsFirstHit: true,
  stateBits: (sets, ways) => 2 * sets * ways,
  create: (context) => new StaticRrip(context),
} satisfies PolicyDefinition;
