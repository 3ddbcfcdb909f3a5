import type { PolicyDefinition, ReplacementPolicy } from './policy';
import { WayOrder } from './way-order';

export class FirstInFirstOut extends WayOrder implements ReplacementPolicy {
  onInvalidate(set: number, way: number): void {
    this.makeOldest(set, way);
  }

  onFill(set: number, way: number): void {
    this.makeNewest(set, way);
  }

  chooseVictim(set: number): number {
    return this.oldest(set);
  }
}

export const fifo: PolicyDefinition = {
  name: 'fifo',
  evicts: 'the line that was filled first',
  stateKey: '#1 was filled last',
  skippableHits: 'superseded',
  create: ({ sets, ways }) => new FirstInFirstOut(sets, ways),
};
