import { PointerFifo } from './mh-fifo';
import { bitsToName, eachWay, type PolicyContext, type PolicyDefinition } from './policy';

export class CountingFifo extends PointerFifo {
  private readonly counters: Uint8Array;

  constructor(
    context: PolicyContext,
    private readonly ceiling: number,
  ) {
    super(context);
    this.counters = new Uint8Array(context.sets * context.ways);
  }

  onHit(set: number, way: number): void {
    const slot = set * this.ways + way;
    if (this.counters[slot] < this.ceiling) this.counters[slot]++;
  }

  override onFill(set: number, way: number): void {
    const { counters } = this;
    const first = set * this.ways;
    for (let slot = first; slot < first + this.ways; slot++) if (counters[slot] > 0) counters[slot]--;
    counters[first + way] = 0;
    super.onFill(set, way);
  }

  override chooseVictim(set: number): number {
    let victim = 0;
    let smallest = this.ceiling + 1;
    for (let left = this.ways, way = this.pointerOf(set); left > 0 && smallest > 0; left--, way = this.after(way)) {
      const counter = this.counters[set * this.ways + way];
      if (counter >= smallest || this.locks?.has(set, way)) continue;
      smallest = counter;
      victim = way;
    }
    return victim;
  }

  override describe(set: number): { set: string; ways: string[] } {
    return { ...super.describe(set), ...eachWay(this.ways, (way) => String(this.counters[set * this.ways + way])) };
  }
}

export const cbFifo: PolicyDefinition = {
  name: 'cb-fifo',
  evicts: 'the first way from a FIFO pointer with the smallest 2-bit count of hits (counter-based)',
  stateKey: '→ the FIFO pointer; 0 to 3 count hits, and fall at each fill',
  skippableHits: 'none',
  stateBits: (sets, ways) => sets * (bitsToName(ways) + 2 * ways),
  create: (context) => new CountingFifo(context, 3),
};
