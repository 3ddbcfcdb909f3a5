import type { LockedWays } from './locked-ways';
import { bitsToName, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';
import { WayOrder } from './way-order';

export class FirstInFirstOut extends WayOrder implements ReplacementPolicy {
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

export const fifo: PolicyDefinition = {
  name: 'fifo',
  evicts: 'the line that was filled first',
  stateKey: '#1 was filled last',
  skippableHits: 'superseded',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  create: (context) => new FirstInFirstOut(context),
};
