import type { Snapshot, Stateful } from '../../base/snapshot';

const FIRST_BUCKET_BITS = 5;

export interface LineEntry<Entry> extends Stateful {
  /** The low half of an address in the entry's line. */
  low: number;
  /** The next entry in the same bucket, or the next spare entry. Only the table sets it. */
  next: Entry | null;
}

/**
 * A hash table of entries by cache line, which reuses removed entries. A bucket keeps its entries in the order in which
 * they were added. The table grows, since one large access can add an entry for each of its lines.
 */
export class LineMultimap<Entry extends LineEntry<Entry>> implements Stateful {
  count = 0;
  private heads = emptyBuckets<Entry>(2 ** FIRST_BUCKET_BITS);
  private tails = emptyBuckets<Entry>(2 ** FIRST_BUCKET_BITS);
  private hashShift = 32 - FIRST_BUCKET_BITS;
  private spare: Entry | null = null;
  private readonly lineBits: number;

  constructor(
    lineSize: number,
    private readonly createEntry: () => Entry,
  ) {
    this.lineBits = 31 - Math.clz32(lineSize);
  }

  /** The oldest entry in the bucket of an address. The bucket may also have entries of other lines. */
  firstFor(low: number): Entry | null {
    return this.heads[this.bucketOf(low)];
  }

  /** Returns the new entry. The caller sets its other fields. */
  add(low: number): Entry {
    if (this.count++ === this.heads.length) this.grow();
    const entry = this.spare ?? this.createEntry();
    this.spare = entry.next;
    entry.low = low;
    this.append(entry);
    return entry;
  }

  remove(entry: Entry): void {
    const bucket = this.bucketOf(entry.low);
    let before = null;
    for (let other = this.heads[bucket]; other !== null && other !== entry; other = other.next) before = other;
    if (before === null) this.heads[bucket] = entry.next;
    else before.next = entry.next;
    if (entry.next === null) this.tails[bucket] = before;
    entry.next = this.spare;
    this.spare = entry;
    this.count--;
  }

  saveState(snapshot: Snapshot): void {
    const { count, heads, tails, hashShift, spare } = this;
    snapshot.fields(this, { count, heads, tails, hashShift, spare });
    snapshot.lists(heads, tails);
    for (const first of [spare, ...heads])
      for (let entry = first; entry !== null; entry = entry.next) snapshot.parts([entry]);
  }

  private append(entry: Entry): void {
    const bucket = this.bucketOf(entry.low);
    const tail = this.tails[bucket];
    if (tail === null) this.heads[bucket] = entry;
    else tail.next = entry;
    this.tails[bucket] = entry;
    entry.next = null;
  }

  /** The hash gains one low bit, so each bucket splits in two and keeps its order. */
  private grow(): void {
    const { heads } = this;
    this.heads = emptyBuckets(2 * heads.length);
    this.tails = emptyBuckets(2 * heads.length);
    this.hashShift--;
    for (const first of heads) {
      for (let entry = first, next; entry !== null; entry = next) {
        next = entry.next;
        this.append(entry);
      }
    }
  }

  private bucketOf(low: number): number {
    return Math.imul(low >>> this.lineBits, 0x9e3779b1) >>> this.hashShift;
  }
}

const emptyBuckets = <Entry>(length: number) => Array<Entry | null>(length).fill(null);
