import type { Snapshot, Stateful } from '../../base/snapshot';
import { Code, Field, Flag } from './operations';

const NONE = -1;

/** The operations of the records that have not started yet. A position counts words from the start of the run. */
export class OperationLog implements Stateful {
  words = new Int32Array(4096 * Field.Width);
  /** The position of `words[0]`. Positions wrap, so compare only their differences. */
  base = 0;
  /** Offsets into `words`. */
  end = 0;
  recordStart = 0;
  /** The offsets of the operations that have not ended yet. */
  private readonly open: number[] = [];
  /** By cache: the offset of the last look-up or prefetch. The cache's next read belongs to it. */
  private readonly lastRequesters: Int32Array;
  /** By cache: the offset of the last prefetch that its last look-up started, or of that look-up. */
  private readonly chainEnds: Int32Array;

  constructor(caches: number) {
    this.lastRequesters = new Int32Array(caches).fill(NONE);
    this.chainEnds = new Int32Array(caches).fill(NONE);
  }

  lookUp(cache: number, high: number, low: number, isMiss: boolean): void {
    this.flagRead(Flag.GoesDown);
    const at = this.add(Code.LookUp | (isMiss ? Flag.Miss : 0), cache, high, low, 0);
    this.lastRequesters[cache] = this.chainEnds[cache] = at;
  }

  beginRead(cache: number, isFetch: boolean, high: number, low: number, size: number): void {
    const requester = this.lastRequesters[cache];
    const hasRequester = requester >= this.recordStart;
    this.begin(Code.Read | (isFetch ? Flag.Fetch : 0) | (hasRequester ? Flag.Fills : 0), cache, high, low, size);
    if (!hasRequester) return;
    const { words } = this;
    words[requester + Field.Code] |= Flag.Fills;
    words[requester + Field.High] = high;
    words[requester + Field.Low] = low;
    words[requester + Field.Size] = size;
    this.lastRequesters[cache] = NONE;
  }

  beginPrefetch(cache: number): void {
    this.lastRequesters[cache] = this.end;
    this.begin(Code.Prefetch, cache, 0, 0, 0);
  }

  /** A prefetch starts when the look-up that it follows does. A prefetch that did nothing is left out. */
  endPrefetch(): void {
    const start = this.open[this.open.length - 1];
    const cache = this.words[start + Field.Cache];
    const chainEnd = this.chainEnds[cache];
    this.lastRequesters[cache] = NONE;
    if (this.end === start + Field.Width) {
      this.open.pop();
      this.end = start;
      return;
    }
    this.finish();
    if (chainEnd < this.recordStart) return;
    this.words[chainEnd + Field.NextPrefetch] = start - chainEnd;
    this.words[start + Field.Code] |= Flag.Linked;
    this.chainEnds[cache] = start;
  }

  hasOnlyHitsIn(cache: number): boolean {
    const { words } = this;
    let at = this.recordStart;
    while (at < this.end && words[at + Field.Code] === Code.LookUp && words[at + Field.Cache] === cache)
      at += Field.Width;
    return at === this.end;
  }

  /** Ends the current record. */
  keepRecord(): void {
    this.recordStart = this.end;
  }

  /** Ends a record that has only hits in one cache, and forgets them. The scheduler can work them out again. */
  dropHits(cache: number): void {
    this.lastRequesters[cache] = this.chainEnds[cache] = NONE;
    this.end = this.recordStart;
  }

  begin(code: number, cache: number, high: number, low: number, size: number): void {
    this.open.push(this.add(code, cache, high, low, size));
  }

  finish(): void {
    const start = this.open.pop() ?? 0;
    const end = this.add(Code.End, 0, 0, 0, 0);
    this.words[start + Field.Partner] = this.words[end + Field.Partner] = end - start;
  }

  /** Sets a flag on the read that the next operation is part of, if there is one. */
  flagRead(flag: Flag): void {
    const { open, words } = this;
    const at = open.length > 0 ? open[open.length - 1] + Field.Code : NONE;
    if (at !== NONE && (words[at] & Flag.CodeMask) === Code.Read) words[at] |= flag;
  }

  /** Returns the offset of the new operation. */
  add(code: number, cache: number, high: number, low: number, size: number): number {
    const at = this.end;
    if (at === this.words.length) this.resize(2 * at);
    const { words } = this;
    words[at + Field.Code] = code;
    words[at + Field.Cache] = cache;
    words[at + Field.High] = high;
    words[at + Field.Low] = low;
    words[at + Field.Size] = size;
    words[at + Field.NextPrefetch] = 0;
    this.end += Field.Width;
    return at;
  }

  /** Forgets what is before a position. It must not be called in the middle of a record. */
  dropBefore(position: number): void {
    const dead = (position - this.base) | 0;
    if (2 * dead < this.end) return;
    this.words.copyWithin(0, dead, this.end);
    this.base = position;
    this.recordStart = this.end -= dead;
    this.lastRequesters.fill(NONE);
    this.chainEnds.fill(NONE);
  }

  saveState(snapshot: Snapshot): void {
    const { words, base, end, recordStart } = this;
    snapshot.fields(this, { words, base, end, recordStart });
    snapshot.arrays(this.lastRequesters, this.chainEnds);
    snapshot.lists(this.open);
    snapshot.arrays(words.subarray(0, end));
  }

  private resize(length: number): void {
    const grown = new Int32Array(length);
    grown.set(this.words);
    this.words = grown;
  }
}
