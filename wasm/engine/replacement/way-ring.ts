import { Block } from '../base/block';
import { allocate } from '../base/heap';

/** A way's place in its set's ring. The oldest way is followed by the newest. */
@unmanaged
class Place {
  older: i32 = 0;
  newer: i32 = 0;
  stamp: u64 = 0;
}

/** Keeps the ways of each set in a ring from newest to oldest. Every step takes constant time at any associativity. */
export class WayRing {
  private readonly newest: Block<i32>;
  /** A set is linked when it is first used, so a large cache takes memory only for the sets that it uses. */
  private readonly isLinked: Block<bool>;
  /** By set, then way. */
  private readonly places: usize;
  private time: u64 = 0;

  constructor(
    sets: i32,
    private readonly ways: i32,
  ) {
    this.newest = Block.of<i32>(sets);
    this.isLinked = Block.of<bool>(sets);
    this.places = allocate(((sets * ways) as usize) * offsetof<Place>());
    if (sets == 1) this.link(0);
  }

  newestOf(set: i32): i32 {
    if (!this.isLinked[set]) this.link(set);
    return this.newest[set];
  }

  oldestOf(set: i32): i32 {
    return this.newerThan(set, this.newestOf(set));
  }

  olderThan(set: i32, way: i32): i32 {
    return placeIn(this.ringOf(set), way).older;
  }

  newerThan(set: i32, way: i32): i32 {
    return placeIn(this.ringOf(set), way).newer;
  }

  /** Orders any two ways of a set without a walk round its ring: the newer has the greater stamp. */
  stampOf(set: i32, way: i32): u64 {
    return placeIn(this.ringOf(set), way).stamp;
  }

  makeOldest(set: i32, way: i32): void {
    this.makeNewest(set, way);
    this.newest[set] = this.olderThan(set, way);
    placeIn(this.ringOf(set), way).stamp = 0;
  }

  makeNewest(set: i32, way: i32): void {
    const newest = this.newestOf(set);
    const ring = this.ringOf(set);
    const place = placeIn(ring, way);
    const oldest = placeIn(ring, newest).newer;
    this.newest[set] = way;
    place.stamp = ++this.time;
    // For the oldest way, turning the ring by one was enough.
    if (way == newest || way == oldest) return;

    const older = place.older;
    const newer = place.newer;
    placeIn(ring, newer).older = older;
    placeIn(ring, older).newer = newer;
    place.older = newest;
    place.newer = oldest;
    placeIn(ring, newest).newer = way;
    placeIn(ring, oldest).older = way;
  }

  private link(set: i32): void {
    const ways = this.ways;
    this.isLinked[set] = true;
    this.newest[set] = ways - 1;
    for (let way = 0; way < ways; way++) {
      const place = placeIn(this.ringOf(set), way);
      place.older = (way == 0 ? ways : way) - 1;
      place.newer = way + 1 == ways ? 0 : way + 1;
    }
  }

  private ringOf(set: i32): usize {
    return this.places + ((set * this.ways) as usize) * offsetof<Place>();
  }
}

function placeIn(ring: usize, way: i32): Place {
  return changetype<Place>(ring + (way as usize) * offsetof<Place>());
}
