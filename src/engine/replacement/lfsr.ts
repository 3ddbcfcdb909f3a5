import type { Snapshot } from '../../base/snapshot';
import type { LockedWays } from './locked-ways';
import type { Access, PolicyContext, PolicyDefinition, ReplacementPolicy } from './policy';

/** x⁷ + x⁵ + x³ + x² + x + 1, which x³² is equal to. */
const TAPS = 0b1010_1111;

const stepped = (bits: number) => (bits << 1) ^ ((bits >> 31) & TAPS);

class ShiftRegister implements ReplacementPolicy {
  private readonly ways: number;
  private readonly locks: LockedWays | undefined;
  private readonly register: Int32Array;

  constructor({ ways, locks, seed }: PolicyContext) {
    this.ways = ways;
    this.locks = locks;
    this.register = Int32Array.of(seed || 1); // Zero would stay zero.
  }

  onAccess(_line: number, { count }: Access): void {
    for (let left = count; left > 0; left--) this.register[0] = stepped(this.register[0]);
  }

  chooseVictim(set: number): number {
    return this.wayOf(set, this.register[0]);
  }

  nextVictim(set: number): number {
    return this.wayOf(set, stepped(this.register[0]));
  }

  describe(): { set: string } {
    return { set: `…${(this.register[0] & 0xff).toString(2).padStart(8, '0')}` };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.register);
  }

  private wayOf(set: number, bits: number): number {
    const way = (bits >>> 0) % this.ways;
    return this.locks?.firstOpenFrom(set, way) ?? way;
  }
}

export const lfsr: PolicyDefinition = {
  name: 'lfsr',
  evicts: 'the way in the low bits of a 32-bit shift register, which starts at `seed` and steps at every access',
  stateKey: "… the register's low bits",
  mergesHits: 'between-misses',
  stateBits: () => 32,
  create: (context) => new ShiftRegister(context),
};
