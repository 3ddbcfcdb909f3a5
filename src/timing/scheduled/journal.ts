import { Code, Field, Flag } from './operations';

const NONE = -1;

/** The operations of the records that have not started yet. A position counts words from the start of the run. */
export class Journal {
  words = new Int32Array(4096 * Field.Width);
  /** The position of `words[0]`. Positions wrap, so compare only their differences. */
  base = 0;
  /** Offsets into `words`. */
  end = 0;
  recordStart = 0;
  /** The offsets of the operations that have not ended yet. */
  private readonly open: number[] = [];
  /** By station: the last look-up or prefetch, which a read belongs to, and the last of a look-up's chain of prefetches. */
  private readonly lastOpeners: Int32Array;
  private readonly chainEnds: Int32Array;

  constructor(stations: number) {
    this.lastOpeners = new Int32Array(stations).fill(NONE);
    this.chainEnds = new Int32Array(stations).fill(NONE);
  }

  lookUp(station: number, high: number, low: number, isMiss: boolean): void {
    this.flagRead(Flag.GoesDown);
    const at = this.add(Code.LookUp | (isMiss ? Flag.Miss : 0), station, high, low, 0);
    this.lastOpeners[station] = this.chainEnds[station] = at;
  }

  beginRead(station: number, isFetch: boolean, high: number, low: number, size: number): void {
    const opener = this.lastOpeners[station];
    const isListed = opener >= this.recordStart;
    this.begin(Code.Read | (isFetch ? Flag.Fetch : 0) | (isListed ? Flag.Fills : 0), station, high, low, size);
    if (!isListed) return;
    const { words } = this;
    words[opener + Field.Code] |= Flag.Fills;
    words[opener + Field.High] = high;
    words[opener + Field.Low] = low;
    words[opener + Field.Size] = size;
    this.lastOpeners[station] = NONE;
  }

  beginPrefetch(station: number): void {
    this.lastOpeners[station] = this.end;
    this.begin(Code.Prefetch, station, 0, 0, 0);
  }

  /** A prefetch starts when the look-up that it follows does. One that did nothing is left out. */
  endPrefetch(): void {
    const start = this.open[this.open.length - 1];
    const station = this.words[start + Field.Station];
    const chainEnd = this.chainEnds[station];
    this.lastOpeners[station] = NONE;
    if (this.end === start + Field.Width) {
      this.open.pop();
      this.end = start;
      return;
    }
    this.finish();
    if (chainEnd < this.recordStart) return;
    this.words[chainEnd + Field.NextPrefetch] = start - chainEnd;
    this.words[start + Field.Code] |= Flag.Linked;
    this.chainEnds[station] = start;
  }

  hasOnlyHitsIn(station: number): boolean {
    const { words } = this;
    let at = this.recordStart;
    while (at < this.end && words[at + Field.Code] === Code.LookUp && words[at + Field.Station] === station)
      at += Field.Width;
    return at === this.end;
  }

  /** `isKept` is false for a record of hits that the scheduler can do without. */
  endRecord(isKept: boolean): void {
    if (!isKept) {
      const station = this.words[this.recordStart + Field.Station];
      this.lastOpeners[station] = this.chainEnds[station] = NONE;
      this.end = this.recordStart;
    }
    this.recordStart = this.end;
  }

  begin(code: number, station: number, high: number, low: number, size: number): void {
    this.open.push(this.add(code, station, high, low, size));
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

  /** Returns its offset. */
  add(code: number, station: number, high: number, low: number, size: number): number {
    const at = this.end;
    if (at === this.words.length) this.resize(2 * at);
    const { words } = this;
    words[at + Field.Code] = code;
    words[at + Field.Station] = station;
    words[at + Field.High] = high;
    words[at + Field.Low] = low;
    words[at + Field.Size] = size;
    words[at + Field.NextPrefetch] = 0;
    this.end += Field.Width;
    return at;
  }

  /** Forgets what is before a position. Only between records. */
  dropBefore(position: number): void {
    const dead = (position - this.base) | 0;
    if (2 * dead < this.end) return;
    this.words.copyWithin(0, dead, this.end);
    this.base = position;
    this.recordStart = this.end -= dead;
    this.lastOpeners.fill(NONE);
    this.chainEnds.fill(NONE);
  }

  private resize(length: number): void {
    const grown = new Int32Array(length);
    grown.set(this.words);
    this.words = grown;
  }
}
