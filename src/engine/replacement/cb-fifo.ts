import type { Snapshot } from '../../base/snapshot';
import { PointerFifo } from './mh-fifo';
import { type Access, bitsToName, eachWay, type PolicyContext, type PolicyDefinition } from './policy';

export class CountingFifo extends PointerFifo {
  /** Every fill lowers all of a set's counts, so a way keeps the number of fills at which its count is zero. */
  private readonly zeroAt: Float64Array;
  private readonly fills: Float64Array;

  constructor(
    context: PolicyContext,
    private readonly ceiling: number,
  ) {
    super(context);
    this.zeroAt = new Float64Array(context.sets * context.ways);
    this.fills = new Float64Array(context.sets);
  }

  onHit(set: number, way: number, { count }: Access): void {
    this.zeroAt[set * this.ways + way] = this.fills[set] + Math.min(this.ceiling, this.countOf(set, way) + count);
  }

  override onFill(set: number, way: number): void {
    this.zeroAt[set * this.ways + way] = ++this.fills[set];
    super.onFill(set, way);
  }

  override chooseVictim(set: number): number {
    let victim = 0;
    let smallest = this.ceiling + 1;
    for (let left = this.ways, way = this.pointerOf(set); left > 0 && smallest > 0; left--, way = this.after(way)) {
      const counter = this.countOf(set, way);
      if (counter >= smallest || this.locks?.has(set, way)) continue;
      smallest = counter;
      victim = way;
    }
    return victim;
  }

  override describe(set: number): { set: string; ways: string[] } {
    return { ...super.describe(set), ...eachWay(this.ways, (way) => String(this.countOf(set, way))) };
  }

  override saveState(snapshot: Snapshot): void {
    super.saveState(snapshot);
    snapshot.arrays(this.zeroAt, this.fills);
  }

  private countOf(set: number, way: number): number {
    return Math.max(0, this.zeroAt[set * this.ways + way] - this.fills[set]);
  }
}

export const cbFifo: PolicyDefinition = {
  name: 'cb-fifo',
  evicts: 'the first way from a FIFO pointer with the smallest 2-bit count of hits (counter-based)',
  stateKey: '→ the FIFO pointer; 0 to 3 count hits, and fall at each fill',
  mergesHits: 'between-misses',
  stateBits: (sets, ways) => sets * (bitsToName(ways) + 2 * ways),
  create: (context) => new CountingFifo(context, 3),
};
