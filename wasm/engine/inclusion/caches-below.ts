import { CacheTrait } from '../../../src/engine/codes/settings';
import { List } from '../base/list';
import { anyCacheIs } from '../base/traits';
import { Neighbour, VictimTaker } from '../cache/neighbour';

/** The inclusive and exclusive caches at any level below one cache, from the top down. */
export class CachesBelow {
  readonly inclusive: List<Neighbour> = new List<Neighbour>();
  readonly exclusive: List<VictimTaker> = new List<VictimTaker>();

  /** An inclusive cache below must have some bytes before the cache above may. */
  allInclude(address: u64, size: i32): bool {
    for (let nth = 0; nth < this.inclusive.length; nth++)
      if (!this.inclusive[nth].holdsAll(address, size)) return false;
    return true;
  }

  /** Takes a line that has arrived above out of the exclusive caches. Returns whether any copy was dirty. */
  @inline
  giveWay(address: u64): bool {
    if (!anyCacheIs(CacheTrait.Exclusive)) return false;
    let wasDirty = false;
    for (let nth = 0; nth < this.exclusive.length; nth++) if (this.exclusive[nth].giveWay(address)) wasDirty = true;
    return wasDirty;
  }
}
