import type { Snapshot } from '../../base/snapshot';
import { formatCount } from '../../base/words';
import { LeastRecentlyUsed, stackBits } from './lru';
import { type Access, eachWay, type PolicyContext, type PolicyDefinition } from './policy';
import { WayHeap } from './way-heap';

class LeastFrequentlyUsed extends LeastRecentlyUsed {
  private readonly uses: Float64Array;
  /** By uses, and then by the time of the last. */
  private readonly heap: WayHeap;
  private time = 0;

  constructor(context: PolicyContext) {
    super(context);
    this.uses = new Float64Array(context.sets * context.ways);
    this.heap = new WayHeap(context.sets, context.ways);
  }

  override onHit(set: number, way: number, access: Access): void {
    super.onHit(set, way, access);
    this.setUses(set, way, this.uses[set * this.ways + way] + access.count);
  }

  override onFill(set: number, way: number): void {
    super.onFill(set, way);
    this.setUses(set, way, 1);
  }

  override chooseVictim(set: number): number {
    return this.heap.least(set);
  }

  override describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => `×${formatCount(this.uses[set * this.ways + way])}`);
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.arrays(this.uses);
    snapshot.fields(this, { time: this.time });
    snapshot.parts([this.heap]);
  }

  private setUses(set: number, way: number, uses: number): void {
    this.uses[set * this.ways + way] = uses;
    this.heap.update(set, way, this.locks?.has(set, way) ? Infinity : uses, ++this.time);
  }
}

export const lfu: PolicyDefinition = {
  name: 'lfu',
  evicts: 'the line with the fewest uses since its fill, and of those the least recently used',
  stateKey: '×3 has been used three times',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => stackBits(sets, ways) + 32 * sets * ways,
  create: (context) => new LeastFrequentlyUsed(context),
};
