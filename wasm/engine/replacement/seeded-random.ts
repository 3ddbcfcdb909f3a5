/** A counter stepped by the golden ratio and passed through MurmurHash3's finaliser. Nearby seeds give unrelated runs. */
export class SeededRandom {
  constructor(public state: u32) {}

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: i32): i32 {
    let bits = (this.state += 0x9e3779b9);
    bits = (bits ^ (bits >>> 16)) * 0x85ebca6b;
    bits = (bits ^ (bits >>> 13)) * 0xc2b2ae35;
    return ((bits ^ (bits >>> 16)) % (bound as u32)) as i32;
  }
}
