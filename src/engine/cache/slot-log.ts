import type { Snapshot, Stateful } from '../../base/snapshot';

/**
 * The slots in which something has happened since they were last asked for. It lets a flush visit only the lines that
 * were written. It notes nothing until it is first asked, which in most traces is never.
 */
export class SlotLog implements Stateful {
  private noted: Set<number> | null = null;

  note(slot: number): void {
    this.noted?.add(slot);
  }

  /** Returns the slots whose value is not zero, lowest first, and forgets them. The caller makes each one zero. */
  take(values: Int32Array | Uint8Array): number[] {
    const slots = this.noted ? [...this.noted].filter((slot) => values[slot] !== 0) : nonZeroIndexes(values);
    this.noted = new Set();
    return slots.sort((a, b) => a - b);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { noted: null }); // A scan finds the same slots.
  }
}

function nonZeroIndexes(values: Int32Array | Uint8Array): number[] {
  const indexes = [];
  for (let index = 0; index < values.length; index++) if (values[index] !== 0) indexes.push(index);
  return indexes;
}
