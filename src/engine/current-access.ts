/** The record being served, for the parts of the engine that need more than the request in hand. */
export class CurrentAccess {
  core = 0;
  high = 0;
  low = 0;
  size = 0;

  set(core: number, high: number, low: number, size: number): void {
    this.core = core;
    this.high = high;
    this.low = low;
    this.size = size;
  }

  /** How far the record starts after an address. Exact within 2 GiB, and otherwise just far. */
  offsetFrom(high: number, low: number): number {
    return ((this.high - high) | 0) * 2 ** 32 + (this.low >>> 0) - (low >>> 0);
  }
}
