import type { Snapshot, Stateful } from '../../base/snapshot';
import { sum } from '../../base/words';
import { countParts, type Parts, swapAt } from '../cache/subblocks';
import { Counter } from '../counters';

/** Which parts of each slot a prefetch brought and nothing has used yet. It counts what becomes of them. */
export class PrefetchedLines implements Stateful {
  private readonly unused: Int32Array;
  /** Those of the unused parts that were fetched since counting began. */
  private readonly counted: Int32Array;

  constructor(
    slots: number,
    private readonly counters: Float64Array,
  ) {
    this.unused = new Int32Array(slots);
    this.counted = new Int32Array(slots);
  }

  isUnused(slot: number): boolean {
    return this.unused[slot] !== 0;
  }

  noteFill(slot: number, parts: Parts): void {
    this.counters[Counter.PrefetchFills]++;
    this.unused[slot] |= parts;
    this.counted[slot] |= parts;
  }

  /** Returns whether all of the parts were unused. */
  noteUse(slot: number, parts: Parts): boolean {
    const unused = this.unused[slot] & parts;
    if (unused === 0) return false;
    this.counters[Counter.UsefulPrefetches] += countParts(this.counted[slot] & parts);
    this.unused[slot] &= ~parts;
    this.counted[slot] &= ~parts;
    return unused === parts;
  }

  noteLeaving(slot: number): void {
    if (this.unused[slot] === 0) return;
    this.counters[Counter.UnusedPrefetches] += countParts(this.counted[slot]);
    this.unused[slot] = this.counted[slot] = 0;
  }

  swap(first: number, second: number): void {
    swapAt(this.unused, first, second);
    swapAt(this.counted, first, second);
  }

  countResident(): number {
    return sum(this.counted.map(countParts));
  }

  stopCountingResidents(): void {
    this.counted.fill(0);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.unused, this.counted);
  }
}
