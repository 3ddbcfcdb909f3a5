import { Block } from '../base/block';

const enum Link {
  Older,
  Newer,
  Count,
}

/** Keeps the ways of each set in a ring from newest to oldest. Every step takes constant time at any associativity. */
export class WayOrder {
  private readonly newest: Block<i32>;
  /** By set, then way. The oldest way is followed by the newest. */
  private readonly links: Block<i32>;

  /** At first, way 0 is the oldest. */
  constructor(
    sets: i32,
    private readonly ways: i32,
  ) {
    this.newest = Block.of<i32>(sets);
    this.links = Block.of<i32>(sets * ways * Link.Count);
    for (let set = 0; set < sets; set++) {
      const links = this.linksOf(set);
      this.newest[set] = ways - 1;
      for (let way = 0; way < ways; way++) {
        links[Link.Count * way + Link.Older] = (way == 0 ? ways : way) - 1;
        links[Link.Count * way + Link.Newer] = way + 1 == ways ? 0 : way + 1;
      }
    }
  }

  newestOf(set: i32): i32 {
    return this.newest[set];
  }

  oldestOf(set: i32): i32 {
    return this.newerThan(set, this.newest[set]);
  }

  olderThan(set: i32, way: i32): i32 {
    return this.linksOf(set)[Link.Count * way + Link.Older];
  }

  newerThan(set: i32, way: i32): i32 {
    return this.linksOf(set)[Link.Count * way + Link.Newer];
  }

  makeOldest(set: i32, way: i32): void {
    this.makeNewest(set, way);
    this.newest[set] = this.olderThan(set, way);
  }

  makeNewest(set: i32, way: i32): void {
    const newest = this.newest[set];
    if (way == newest) return;
    this.newest[set] = way;
    const links = this.linksOf(set);
    const oldest = links[Link.Count * newest + Link.Newer];
    if (way == oldest) return; // Turning the ring by one was enough.

    const older = links[Link.Count * way + Link.Older];
    const newer = links[Link.Count * way + Link.Newer];
    links[Link.Count * newer + Link.Older] = older;
    links[Link.Count * older + Link.Newer] = newer;
    links[Link.Count * way + Link.Older] = newest;
    links[Link.Count * way + Link.Newer] = oldest;
    links[Link.Count * newest + Link.Newer] = way;
    links[Link.Count * oldest + Link.Older] = way;
  }

  @inline
  private linksOf(set: i32): Block<i32> {
    return Block.at<i32>(changetype<usize>(this.links) + ((set * this.ways * Link.Count) as usize) * sizeof<i32>());
  }
}
