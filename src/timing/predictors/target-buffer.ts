import type { Snapshot, Stateful } from '../../base/snapshot';

const EMPTY = -1;

/** A branch target buffer with LRU sets. It keeps the low 32 bits of addresses. */
export class TargetBuffer implements Stateful {
  /** In each set, the most recent first. */
  private readonly tags: Float64Array;
  private readonly targets: Int32Array;

  constructor(
    private readonly sets: number,
    private readonly ways: number,
  ) {
    this.tags = new Float64Array(sets * ways).fill(EMPTY);
    this.targets = new Int32Array(sets * ways);
  }

  has(address: number): boolean {
    const first = (address % this.sets) * this.ways;
    return this.tags.subarray(first, first + this.ways).includes(address);
  }

  /** Stores the target of a taken branch. Returns whether it had that already. */
  learn(address: number, target: number): boolean {
    const { tags, targets } = this;
    const first = (address % this.sets) * this.ways;
    let slot = first;
    while (slot < first + this.ways - 1 && tags[slot] !== address) slot++;
    const wasKnown = tags[slot] === address && targets[slot] === target;
    for (; slot > first; slot--) {
      tags[slot] = tags[slot - 1];
      targets[slot] = targets[slot - 1];
    }
    tags[first] = address;
    targets[first] = target;
    return wasKnown;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.tags, this.targets);
  }
}
