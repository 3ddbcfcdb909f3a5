import { areSameBytes, bytesOf } from './bytes';
import { sum } from './words';

const PAGE_BYTES = 32 * 1024;
const ZEROS = new Uint8Array(PAGE_BYTES);
const BYTES_PER_VALUE = 8;

/** A part of a simulation that says what its state is, so that a checkpoint can put it back. */
export interface Stateful {
  /** Gives the snapshot everything in this part that can change during a run. */
  saveState(snapshot: Snapshot): void;
}

/** The state of some parts at one moment. It has what the parts declare, and nothing else. */
export class Snapshot {
  /** False if a part declared no state. Restoring would then leave that part as it is. */
  isComplete = true;
  /** About how much memory it takes beyond what it shares with the earlier one. */
  ownBytes = 0;

  private valueCount = 0;
  private readonly savedMemory = new Map<object, { pages: Uint8Array[]; prepare: () => Uint8Array }>();
  private readonly savedLists: [live: unknown[], saved: unknown[]][] = [];
  private readonly savedFields: [owner: object, saved: object][] = [];
  private readonly metParts = new Set<Partial<Stateful>>();

  /** Pages that have not changed since `earlier` are shared with it. Most of a large cache's do not change. */
  constructor(
    root: Partial<Stateful>,
    private earlier?: Snapshot,
  ) {
    // The loop also visits the parts that are added while it runs.
    for (const part of this.metParts.add(root)) {
      if (part.saveState) part.saveState(this);
      else this.isComplete = false;
    }
    this.metParts.clear();
    this.earlier = undefined;
  }

  /** About how much memory some snapshots take together. */
  static bytesOf(snapshots: Snapshot[]): number {
    const pages = new Set(
      snapshots.flatMap(({ savedMemory }) => [...savedMemory.values()].flatMap(({ pages }) => pages)),
    );
    const values = sum(snapshots.map(({ valueCount }) => valueCount));
    return sum([...pages].map(({ length }) => length)) + BYTES_PER_VALUE * values;
  }

  /** Saves the contents of typed arrays. */
  arrays(...arrays: (ArrayBufferView | null)[]): void {
    for (const array of arrays) if (array !== null) this.memory(array, bytesOf(array), () => bytesOf(array));
  }

  /** Saves bytes that may have moved by the time they are restored. `prepare` makes room for them, and says where. */
  memory(owner: object, bytes: Uint8Array, prepare: () => Uint8Array): void {
    const earlierPages = this.earlier?.savedMemory.get(owner)?.pages;
    const pages = Array.from({ length: Math.ceil(bytes.length / PAGE_BYTES) }, (_, index) => {
      const page = bytes.subarray(index * PAGE_BYTES, (index + 1) * PAGE_BYTES);
      const known = earlierPages?.at(index) ?? ZEROS.subarray(0, page.length);
      if (areSameBytes(page, known)) return known;
      this.ownBytes += page.length;
      return page.slice();
    });
    this.savedMemory.set(owner, { pages, prepare });
  }

  /** Saves which items plain arrays have. The state of the items is for `parts`. */
  lists(...lists: unknown[][]): void {
    for (const list of lists) {
      this.savedLists.push([list, [...list]]);
      this.countValues(list.length);
    }
  }

  /** Saves the values of some fields, as in `snapshot.fields(this, { head, tail })`. */
  fields(owner: object, values: object): void {
    this.savedFields.push([owner, values]);
    this.countValues(Object.keys(values).length);
  }

  /** Has other parts declare their state. A part may be named many times, and is saved once. */
  parts(parts: Iterable<Partial<Stateful> | null | undefined>): void {
    for (const part of parts) if (part) this.metParts.add(part);
  }

  restore(): void {
    for (const { pages, prepare } of this.savedMemory.values()) {
      const bytes = prepare();
      pages.forEach((page, index) => bytes.set(page, index * PAGE_BYTES));
    }
    for (const [live, saved] of this.savedLists) {
      live.length = saved.length;
      saved.forEach((item, index) => (live[index] = item));
    }
    for (const [owner, saved] of this.savedFields) Object.assign(owner, saved);
  }

  private countValues(count: number): void {
    this.valueCount += count;
    this.ownBytes += BYTES_PER_VALUE * count;
  }
}
