import type { Snapshot, Stateful } from '../../base/snapshot';
import { Operation } from '../../trace/records';
import type { RecordQueue } from '../scheduler/record-queue';
import { type InFlightInstruction, QueueEntry, UNKNOWN } from './instruction';

/** The accesses of the instructions in flight, and of retired stores that have yet to reach the cache, in order. */
export class LoadStoreQueue implements Stateful {
  readonly entries: QueueEntry[] = [];
  private readonly spare: QueueEntry[] = [];

  constructor(
    private readonly records: RecordQueue,
    private readonly capacity: number,
  ) {}

  hasRoomFor({ firstAccess, end }: InFlightInstruction): boolean {
    return firstAccess === end || this.entries.length === 0 || this.entries.length + end - firstAccess <= this.capacity;
  }

  add(instruction: InFlightInstruction): void {
    const { operations, highs, lows, sizes, mask } = this.records;
    for (let record = instruction.firstAccess; record < instruction.end; record++) {
      const entry = this.spare.pop() ?? new QueueEntry(instruction);
      entry.instruction = instruction;
      entry.record = record;
      entry.end = UNKNOWN;
      entry.isRetired = false;
      entry.isStore = operations[record & mask] === Operation.Write;
      entry.high = highs[record & mask];
      entry.low = lows[record & mask];
      entry.size = sizes[record & mask];
      entry.store = null;
      if (!entry.isStore) this.findStore(entry);
      this.entries.push(entry);
      instruction.accesses.push(entry);
    }
  }

  /** The store that a load must get its bytes from, or must wait for. */
  storeBefore({ store, storeRecord }: QueueEntry): QueueEntry | null {
    return store !== null && store.record === storeRecord && store.end === UNKNOWN ? store : null;
  }

  /** Returns whether any entry became free. */
  release(now: number): boolean {
    const { entries } = this;
    const { length } = entries;
    while (entries.length > 0 && entries[0].isRetired && entries[0].end <= now)
      this.spare.push(...entries.splice(0, 1));
    return entries.length < length;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.lists(this.entries, this.spare);
    snapshot.parts([...this.entries, ...this.spare]);
  }

  private findStore(load: QueueEntry): void {
    for (let index = this.entries.length - 1; index >= 0 && load.store === null; index--) {
      const entry = this.entries[index];
      const offset = (load.low - entry.low) | 0;
      if (!entry.isStore || entry.high !== load.high || offset >= entry.size || offset <= -load.size) continue;
      load.store = entry;
      load.storeRecord = entry.record;
      load.isCovered = offset >= 0 && offset + load.size <= entry.size;
    }
  }
}
