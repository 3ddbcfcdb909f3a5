import type { Snapshot, Stateful } from '../../base/snapshot';

/** Keeps the ways of each set in a ring from newest to oldest. Every step takes constant time at any associativity. */
export class WayOrder implements Stateful {
  private readonly newest: Int32Array;
  /** For each way, the next older and the next newer way. The oldest is followed by the newest. */
  private readonly links: Int32Array;

  constructor(
    sets: number,
    protected readonly ways: number,
  ) {
    this.newest = new Int32Array(sets).fill(ways - 1);
    this.links = new Int32Array(sets * ways * 2);
    linkInOrder(this.links, ways);
    for (let filled = 2 * ways; filled < this.links.length; filled *= 2) this.links.copyWithin(filled, 0, filled);
  }

  oldest(set: number): number {
    return this.newerThan(set, this.newest[set]);
  }

  olderThan(set: number, way: number): number {
    return this.links[2 * (set * this.ways + way)];
  }

  newerThan(set: number, way: number): number {
    return this.links[2 * (set * this.ways + way) + 1];
  }

  oldestFirst(set: number): number[] {
    const order = [this.oldest(set)];
    while (order.length < this.ways) order.push(this.newerThan(set, order[order.length - 1]));
    return order;
  }

  describe(set: number): { ways: string[] } {
    const ways = new Array<string>(this.ways);
    this.oldestFirst(set).forEach((way, position) => (ways[way] = `#${this.ways - position}`));
    return { ways };
  }

  /** Makes the oldest way the newest, and returns it. */
  renewOldest(set: number): number {
    return (this.newest[set] = this.oldest(set));
  }

  makeOldest(set: number, way: number): void {
    this.makeNewest(set, way);
    this.newest[set] = this.olderThan(set, way);
  }

  makeNewest(set: number, way: number): void {
    const newest = this.newest[set];
    if (way === newest) return;
    this.newest[set] = way;
    const { links } = this;
    const base = 2 * set * this.ways;
    const oldest = links[base + 2 * newest + 1];
    if (way === oldest) return; // Turning the ring by one was enough.

    const older = links[base + 2 * way];
    const newer = links[base + 2 * way + 1];
    links[base + 2 * newer] = older;
    links[base + 2 * older + 1] = newer;
    links[base + 2 * way] = newest;
    links[base + 2 * way + 1] = oldest;
    links[base + 2 * newest + 1] = way;
    links[base + 2 * oldest] = way;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.newest, this.links);
  }
}

function linkInOrder(links: Int32Array, ways: number): void {
  for (let way = 0; way < ways; way++) {
    links[2 * way] = way - 1;
    links[2 * way + 1] = way + 1;
  }
  links[0] = ways - 1;
  links[2 * ways - 1] = 0;
}
