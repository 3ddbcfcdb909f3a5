import type { Snapshot, Stateful } from '../../base/snapshot';
import { estimatesHitChances } from '../hit-chances';
import { type CacheSpec, hasSubblocks } from '../machine';
import { prefetcherNamed } from '../prefetch';
import { policyNamed } from '../replacement';
import type { LineTable } from './line-table';

export const enum HotField {
  High,
  Low,
  Allows,
  /** Hits since the cache was last told, and the `HitTime` of the last and of the first. */
  Hits,
  LastTime,
  FirstTime,
  /** Those of the hits that were a later line of a record under `straddle: whole`, and so no access. */
  Uncounted,
  Slot,
  Set,
  Line,
  Width = 16,
}

/** A hit's time is its record's index, shifted, plus these. They order the hits of one record. */
export const enum HitTime {
  SecondLine = 1,
  Write = 2,
  IndexShift = 2,
}

const enum Allows {
  Nothing,
  Reads,
  Writes,
}

const MOST_ENTRIES = 1024;
const ENTRY_BITS = 14;
const MOST_TO_SORT_BY_INSERTION = 48;
/** With hit chances, an access that may have missed takes its whole set off the list. */
const MOST_WAYS_TO_REMOVE = 16;
export const NOT_HOT = -1;

/** How many lines a first-level cache may list without changing any count. With 1, only repeats of a line are deferred. */
export function hotCapacityOf(spec: CacheSpec): number {
  const { mergesHits } = policyNamed(spec.replacement);
  const { prefetch } = spec;
  const seesEveryHit = prefetch !== null && !prefetcherNamed(prefetch.kind).ignoresPlainHits?.(prefetch);
  if (mergesHits === undefined || seesEveryHit || hasSubblocks(spec)) return 0;
  if (mergesHits === 'repeats' || (estimatesHitChances(spec) && spec.ways > MOST_WAYS_TO_REMOVE)) return 1;
  return Math.min(MOST_ENTRIES, 2 ** Math.ceil(Math.log2(2 * spec.sets * spec.ways)));
}

/**
 * A direct-mapped list of lines on which a hit would change nothing but the replacement order. The cache, its shadow
 * and its no-prefetch baseline all hold such a line. A hit here is only noted, and `DeferredHits` tells the cache later.
 */
export class HotLines implements Stateful {
  readonly lineSize: number;
  readonly entries: Int32Array;
  /** The entries that have hits. */
  readonly pending: Int32Array;
  pendingCount = 0;
  private readonly lineBits: number;
  private readonly mask: number;
  private isOff = false;

  /** `capacity` is a power of two. */
  constructor(
    { line }: CacheSpec,
    capacity: number,
    private readonly lines: LineTable,
  ) {
    this.lineSize = line | 0;
    this.lineBits = 31 - Math.clz32(line);
    this.mask = (capacity - 1) | 0;
    this.entries = new Int32Array(capacity * HotField.Width);
    this.pending = new Int32Array(capacity);
  }

  get hasOneEntry(): boolean {
    return this.mask === 0;
  }

  /** The entry of the line that holds an address, if the access may be deferred. */
  find(high: number, low: number, isWrite: boolean): number {
    const { entries } = this;
    const entry = this.entryOf(low);
    return entries[entry + HotField.Low] === (low & -this.lineSize) &&
      entries[entry + HotField.High] === high &&
      entries[entry + HotField.Allows] > (isWrite ? Allows.Reads : Allows.Nothing)
      ? entry
      : NOT_HOT;
  }

  noteHit(entry: number, time: number): void {
    const { entries } = this;
    if (entries[entry + HotField.Hits]++ === 0) {
      entries[entry + HotField.FirstTime] = time;
      this.pending[this.pendingCount++] = entry;
    }
    entries[entry + HotField.LastTime] = time;
  }

  /** More hits on a line that has had one. In a unified cache, a later hit may have been noted already. */
  noteRepeats(entry: number, count: number, lastTime: number): void {
    const { entries } = this;
    entries[entry + HotField.Hits] += count;
    if (lastTime > entries[entry + HotField.LastTime]) entries[entry + HotField.LastTime] = lastTime;
  }

  /** Puts the pending entries in the order of their last hits. */
  sortPending(): void {
    const { entries, pending, pendingCount } = this;
    const insertsEach = pendingCount <= MOST_TO_SORT_BY_INSERTION;
    for (let next = 0; next < pendingCount; next++) {
      const key = (entries[pending[next] + HotField.LastTime] << ENTRY_BITS) | pending[next];
      let place = next;
      if (insertsEach) for (; place > 0 && pending[place - 1] > key; place--) pending[place] = pending[place - 1];
      pending[place] = key;
    }
    if (!insertsEach) pending.subarray(0, pendingCount).sort();
    for (let place = 0; place < pendingCount; place++) pending[place] &= (1 << ENTRY_BITS) - 1;
  }

  /** Lists the line that has just been accessed. No hit may be pending. */
  add(high: number, low: number, line: number, set: number, slot: number, isWritable: boolean): void {
    if (this.isOff) return;
    const { entries } = this;
    const entry = this.entryOf(low);
    entries[entry + HotField.High] = high;
    entries[entry + HotField.Low] = low & -this.lineSize;
    entries[entry + HotField.Allows] = isWritable ? Allows.Writes : Allows.Reads;
    entries[entry + HotField.Slot] = slot;
    entries[entry + HotField.Set] = set;
    entries[entry + HotField.Line] = line;
  }

  /** Takes a line off the list. Its pending hits stay. */
  remove(line: number): void {
    const low = this.lines.lowOf(line);
    const entry = this.entryOf(low);
    if (this.entries[entry + HotField.Low] === low) this.entries[entry + HotField.Allows] = Allows.Nothing;
  }

  /** While the list is off, no access is deferred. No hit may be pending. */
  setOff(isOff: boolean): void {
    this.entries.fill(0);
    this.isOff = isOff;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.entries);
  }

  private entryOf(low: number): number {
    return ((low >>> this.lineBits) & this.mask) * HotField.Width;
  }
}
