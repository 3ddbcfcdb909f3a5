import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { bitsToName, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';
import { WayOrder } from './way-order';

/** Evicts the oldest way that is not locked. A fill makes its way the newest. */
export class OldestFirst extends WayOrder implements ReplacementPolicy {
  protected readonly locks: LockedWays | null;

  constructor({ sets, ways, locks }: PolicyContext) {
    super(sets, ways);
    this.locks = locks ?? null;
  }

  onInvalidate(set: number, way: number): void {
    this.makeOldest(set, way);
  }

  onFill(set: number, way: number): void {
    this.makeNewest(set, way);
  }

  chooseVictim(set: number): number {
    let way = this.oldest(set);
    while (this.locks?.has(set, way)) way = this.newerThan(set, way);
    return way;
  }
}

class FirstInFirstOut extends OldestFirst {
  /** By slot. A dirty line may be anywhere in the queue, so a flush sorts by these and does not walk it. */
  private readonly filledAt: Float64Array;
  private fills = 0;

  constructor(context: PolicyContext) {
    super(context);
    this.filledAt = new Float64Array(context.sets * context.ways);
  }

  override onFill(set: number, way: number): void {
    super.onFill(set, way);
    this.filledAt[set * this.ways + way] = ++this.fills;
  }

  sortOldestFirst(set: number, ways: number[]): number[] {
    return ways.toSorted((a, b) => this.filledAt[set * this.ways + a] - this.filledAt[set * this.ways + b]);
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.arrays(this.filledAt);
    snapshot.fields(this, { fills: this.fills });
  }
}

export const fifo: PolicyDefinition = {
  name: 'fifo',
  evicts: 'the line that was filled first',
  stateKey: '#1 was filled last',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  create: (context) => new FirstInFirstOut(context),
};
