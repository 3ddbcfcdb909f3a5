import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import { eachWay, type PolicyContext, type PolicyDefinition, type ReplacementPolicy } from './policy';

/** A locked way counts as one whose bit is always set. */
class BitPseudoLru implements ReplacementPolicy {
  private readonly ways: number;
  private readonly locks: LockedWays | undefined;
  private readonly bits: Uint8Array;
  /** By set: every way below this has its bit set. It spares a wide set a search from its start. */
  private readonly searchFrom: Int32Array;

  constructor({ sets, ways, locks }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.bits = new Uint8Array(sets * ways);
    this.searchFrom = new Int32Array(sets);
  }

  onHit(set: number, way: number): void {
    const { bits } = this;
    const first = set * this.ways;
    if (bits[first + way] === 1) return;
    bits[first + way] = 1;
    if (this.lowestClear(set) >= 0) return;
    for (let other = 0; other < this.ways; other++) bits[first + other] = other === way ? 1 : 0;
    this.searchFrom[set] = 0;
  }

  onFill(set: number, way: number): void {
    this.bits[set * this.ways + way] = 0;
    this.onHit(set, way);
  }

  chooseVictim(set: number): number {
    const way = this.lowestClear(set);
    return way >= 0 ? way : (this.locks?.firstOpenFrom(set, 0) ?? 0);
  }

  describe(set: number): { ways: string[] } {
    return eachWay(this.ways, (way) => String(this.bits[set * this.ways + way]));
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.bits, this.searchFrom);
  }

  private lowestClear(set: number): number {
    for (let way = this.searchFrom[set]; way < this.ways; way++) {
      if (this.bits[set * this.ways + way] === 0 && !this.locks?.has(set, way)) return way;
      if (this.locks === undefined) this.searchFrom[set] = way + 1;
    }
    return -1;
  }
}

export const bitPlru: PolicyDefinition = {
  name: 'bit-plru',
  evicts: "the lowest way whose bit is clear; a use sets its way's bit, and setting the last clears the others",
  stateKey: '1 has been used lately',
  mergesHits: 'repeats',
  stateBits: (sets, ways) => sets * ways,
  create: (context) => new BitPseudoLru(context),
};
