/** A counter stepped by the golden ratio and passed through MurmurHash3's finaliser. Nearby seeds give unrelated runs. */
export class SeededRandom {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(seed);
  }

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    this.state[0] += 0x9e3779b9;
    let bits = this.state[0];
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % bound;
  }
}
