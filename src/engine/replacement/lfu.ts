import { formatCount } from '../../base/words';
import { LeastRecentlyUsed, stackBits } from './lru';
import { eachWay, type PolicyContext, type PolicyDefinition } from './policy';

class LeastFrequentlyUsed extends LeastRecentlyUsed {
  private readonly uses: Uint32Array;

  constructor(context: PolicyContext) {
    super(context);
    this.uses = new Uint32Array(context.sets * context.ways);
  }

  override onHit(set: number, way: number): void {
    super.onHit(set, way);
    this.uses[set * this.ways + way]++;
  }

  override onFill(set: number, way: number): void {
    super.onFill(set, way);
    this.uses[set * this.ways + way] = 1;
  }

  override chooseVictim(set: number): number {
    let victim = 0;
    let fewest = Infinity;
    for (let left = this.ways, way = this.oldest(set); left > 0 && fewest > 1; left--, way = this.newerThan(set, way)) {
      const uses = this.uses[set * this.ways + way];
      if (uses >= fewest || this.locks?.has(set, way)) continue;
      fewest = uses;
      victim = way;
    }
    return victim;
  }

  override describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => `×${formatCount(this.uses[set * this.ways + way])}`);
  }
}

export const lfu: PolicyDefinition = {
  name: 'lfu',
  evicts: 'the line with the fewest uses since its fill, and of those the least recently used',
  stateKey: '×3 has been used three times',
  skippableHits: 'none',
  stateBits: (sets, ways) => stackBits(sets, ways) + 32 * sets * ways,
  create: (context) => new LeastFrequentlyUsed(context),
};
