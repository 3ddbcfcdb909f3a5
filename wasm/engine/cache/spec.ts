import { CacheTrait, HotList, LineEnd, PolicyCode, PrefetcherCode, Trigger } from '../../../src/engine/codes/settings';
import { log2 } from '../base/address';
import { List } from '../base/list';
import { anyCacheIs } from '../base/traits';

export class PrefetchSpec {
  kind: PrefetcherCode = PrefetcherCode.None;
  trigger: Trigger = Trigger.Always;
  lineEnd: LineEnd = LineEnd.Cross;
  distance: i32 = 0;
  degree: i32 = 0;
  buffers: i32 = 0;
  depth: i32 = 0;
  entries: i32 = 0;
}

/** The settings of one instance of a cache or TLB. */
export class CacheSpec {
  /** Equal to `line` in a cache that has none. */
  subblock: i32;
  /** Lines in the victim cache. */
  victim: i32 = 0;
  policy: PolicyCode = PolicyCode.Lru;
  seed: i32 = 0;
  hot: HotList = HotList.None;
  /** For hit chances: the logarithm of a line's chance to survive an eviction, and the evictions after which it has none. */
  logOfSurvival: f64 = 0;
  horizon: f64 = Infinity;
  /** The first and the last address of each locked range. */
  readonly locks: List<u64> = new List<u64>();
  readonly prefetch: PrefetchSpec = new PrefetchSpec();
  private readonly lineBits: u64;
  /** Negative unless the number of sets is a power of two. */
  private readonly setMask: i32;

  constructor(
    /** Among all instances of all caches and TLBs. */
    readonly id: i32,
    /** Its place in the config's caches and then TLBs, which its instances share. */
    readonly index: i32,
    readonly firstCore: i32,
    readonly sharedBy: i32,
    readonly sets: i32,
    readonly ways: i32,
    readonly line: i32,
    private readonly traits: i32,
  ) {
    this.subblock = line;
    this.lineBits = log2(line) as u64;
    this.setMask = popcnt(sets) == 1 ? sets - 1 : -1;
  }

  /** The ways of all its sets, and then its victim cache. */
  get slots(): i32 {
    return this.sets * this.ways + this.victim;
  }

  @inline
  is(trait: CacheTrait): bool {
    return anyCacheIs(trait) && (this.traits & trait) != 0;
  }

  @inline
  setOf(address: u64): i32 {
    const number = address >> this.lineBits;
    return this.setMask >= 0 ? (number as i32) & this.setMask : ((number % (this.sets as u64)) as i32);
  }

  serves(core: i32): bool {
    return core >= this.firstCore && core < this.firstCore + this.sharedBy;
  }
}
