import type { CacheSpec } from './machine';

/** Line number modulo sets, exactly, for 64-bit addresses. */
export class SetIndex {
  private readonly lineBits: number;
  private readonly sets: number;
  /** Negative unless the set is just some bits of the low half. */
  private readonly mask: number;
  private readonly linesPerHigh: number;

  constructor({ sets, line }: CacheSpec) {
    this.lineBits = 31 - Math.clz32(line);
    this.sets = sets | 0;
    this.linesPerHigh = ((2 ** 32 / line) % sets) | 0;
    this.mask = this.linesPerHigh === 0 ? this.sets - 1 : -1;
  }

  of(high: number, low: number): number {
    return this.mask >= 0 ? (low >>> this.lineBits) & this.mask : this.byDivision(high, low);
  }

  /** With at most 2^25 sets, the product loses no bit. */
  private byDivision(high: number, low: number): number {
    return ((((high >>> 0) % this.sets) * this.linesPerHigh + (low >>> this.lineBits)) % this.sets) | 0;
  }
}
