import type { Snapshot, Stateful } from '../../base/snapshot';

/** Keeps the ways of each set in a binary heap, so that a wide set gives the way with the least key without a search. */
export class WayHeap implements Stateful {
  /** By slot: the key, and then what decides between equal keys. */
  private readonly keys: Float64Array;
  /** The way at each place, and the place of each way. Each is kept XOR its index, so that zeros are a heap in order. */
  private readonly waysByPlace: Int32Array;
  private readonly placesByWay: Int32Array;

  constructor(
    sets: number,
    private readonly ways: number,
  ) {
    this.keys = new Float64Array(2 * sets * ways);
    this.waysByPlace = new Int32Array(sets * ways);
    this.placesByWay = new Int32Array(sets * ways);
  }

  least(set: number): number {
    return this.wayAt(set * this.ways, 0);
  }

  update(set: number, way: number, key: number, tieBreaker: number): void {
    const { ways } = this;
    const first = set * ways;
    this.keys[2 * (first + way)] = key;
    this.keys[2 * (first + way) + 1] = tieBreaker;
    let place = this.placesByWay[first + way] ^ way;
    while (place > 0 && this.isLess(first, way, this.wayAt(first, (place - 1) >> 1))) {
      this.put(first, place, this.wayAt(first, (place - 1) >> 1));
      place = (place - 1) >> 1;
    }
    for (let child = 2 * place + 1; child < ways; child = 2 * place + 1) {
      if (child + 1 < ways && this.isLess(first, this.wayAt(first, child + 1), this.wayAt(first, child))) child++;
      if (!this.isLess(first, this.wayAt(first, child), way)) break;
      this.put(first, place, this.wayAt(first, child));
      place = child;
    }
    this.put(first, place, way);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.keys, this.waysByPlace, this.placesByWay);
  }

  private wayAt(first: number, place: number): number {
    return this.waysByPlace[first + place] ^ place;
  }

  private put(first: number, place: number, way: number): void {
    this.waysByPlace[first + place] = this.placesByWay[first + way] = way ^ place;
  }

  private isLess(first: number, way: number, other: number): boolean {
    const { keys } = this;
    const [own, others] = [2 * (first + way), 2 * (first + other)];
    return keys[own] < keys[others] || (keys[own] === keys[others] && keys[own + 1] < keys[others + 1]);
  }
}
