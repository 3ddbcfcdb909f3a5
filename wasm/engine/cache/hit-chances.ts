import { Block } from '../base/block';
import { Line, LineTable } from '../base/line-table';
import { exp } from '../host/host';
import { CacheSpec } from './spec';

/** Below e to this power, a chance adds nothing to 1 in a double. */
const NEGLIGIBLE_EXPONENT: f64 = -40;
const NO_STAMP: f64 = 0;

/**
 * Zhou's one-pass estimate of each access's chance of a hit under random replacement: a line survives each eviction
 * from its set with chance 1 − 1/ways, and the evictions since its last use are taken at their expected number.
 */
export class HitChances {
  /** The expected evictions so far of each set, counted from 1. */
  private readonly evictions: Block<f64>;
  /** In a line's row: its stamp, which is its set's expected evictions just after its last use. */
  private readonly field: usize;

  constructor(
    private readonly spec: CacheSpec,
    lines: LineTable,
  ) {
    this.evictions = Block.of<f64>(spec.sets);
    this.field = lines.claim(sizeof<f64>(), sizeof<f64>());
    for (let set = 0; set < spec.sets; set++) this.evictions[set] = 1;
  }

  /** Returns the access's chance of a hit. A miss evicts only if it allocates in a set that `isFull`. */
  access(set: i32, line: Line, allocates: bool, isFull: bool): f64 {
    const chance = this.chanceOf(load<f64>(line + this.field), this.evictions[set]);
    if (!allocates) return chance;
    if (isFull) this.evictions[set] += 1 - chance;
    store<f64>(line + this.field, this.evictions[set]);
    return chance;
  }

  forget(line: Line): void {
    if (line != 0) store<f64>(line + this.field, NO_STAMP);
  }

  private chanceOf(stamp: f64, now: f64): f64 {
    if (stamp == now) return 1;
    const exponent = (now - stamp) * this.spec.logOfSurvival;
    // The ε algorithm keeps the stamps of two horizons, after which a line's chance is below ε.
    const isTooOld = floor(now / this.spec.horizon) - floor(stamp / this.spec.horizon) > 1;
    return stamp == NO_STAMP || isTooOld || exponent < NEGLIGIBLE_EXPONENT ? 0 : exp(exponent);
  }
}
