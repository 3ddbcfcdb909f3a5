import { Line } from '../base/line-table';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Access } from '../core/access';
import { LockedWays } from './locked-ways';
import { Policy } from './policy';

/** x⁷ + x⁵ + x³ + x² + x + 1, which x³² is equal to. */
const TAPS = 0b10101111;

function stepped(bits: i32): i32 {
  return (bits << 1) ^ ((bits >> 31) & TAPS);
}

/** A linear-feedback shift register, which steps at every access. */
export class ShiftRegister extends Policy {
  private register: i32;

  constructor(spec: CacheSpec, locks: LockedWays | null) {
    super(spec, locks);
    this.register = spec.seed == 0 ? 1 : spec.seed; // Zero would stay zero.
  }

  override onAccess(_line: Line, access: Access): void {
    for (let left = access.count; left > 0; left--) this.register = stepped(this.register);
  }

  chooseVictim(set: i32, _access: Access): i32 {
    return this.wayOf(set, this.register);
  }

  override nextVictim(set: i32, _access: Access): i32 {
    return this.wayOf(set, stepped(this.register));
  }

  /** The register. */
  override describe(_set: i32, numbers: List<f64>): void {
    numbers.push(this.register);
  }

  private wayOf(set: i32, bits: u32): i32 {
    return this.firstOpenFrom(set, (bits % (this.ways as u32)) as i32);
  }
}
