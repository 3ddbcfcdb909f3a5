import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { bitsToName, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';

/** A pointer for each set, which a fill leaves just after its way. It passes over locked ways. */
export class PointerFifo implements ReplacementPolicy {
  protected readonly ways: number;
  protected readonly locks: LockedWays | undefined;
  private readonly pointers: Int32Array;

  constructor({ sets, ways, locks }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.pointers = new Int32Array(sets);
  }

  onFill(set: number, way: number): void {
    this.pointers[set] = this.after(way);
  }

  chooseVictim(set: number): number {
    return this.pointerOf(set);
  }

  describe(set: number): { set: string } {
    return { set: `→ way ${this.pointerOf(set)}` };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.pointers);
  }

  protected pointerOf(set: number): number {
    return this.locks?.firstOpenFrom(set, this.pointers[set]) ?? this.pointers[set];
  }

  protected after(way: number): number {
    return way + 1 === this.ways ? 0 : way + 1;
  }
}

class MoveOnHit extends PointerFifo {
  onHit(set: number, way: number): void {
    if (way === this.pointerOf(set)) this.onFill(set, way);
  }
}

export const mhFifo: PolicyDefinition = {
  name: 'mh-fifo',
  evicts: 'the way at a FIFO pointer, which a hit on that way moves on (move-on-hit)',
  stateKey: '→ the FIFO pointer',
  mergesHits: 'repeats',
  stateBits: (sets, ways) => sets * bitsToName(ways),
  create: (context) => new MoveOnHit(context),
};
