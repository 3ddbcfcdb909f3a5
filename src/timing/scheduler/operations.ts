// What a record did in the functional pass, as a list of operations that can be timed later.
import { forEachLine } from '../../base/address';
import type { Snapshot, Stateful } from '../../base/snapshot';

/** `Read`, `Write`, `Prefetch` and `Walk` each enclose the operations that they cause, up to an `End`. */
export const enum Code {
  LookUp,
  Read,
  Write,
  Prefetch,
  Walk,
  End,
  Coherence,
  MemoryRead,
  MemoryWrite,
}

/** These share a word with the `Code`. */
export const enum Flag {
  CodeMask = 0xf,
  Miss = 0x10,
  /** On a look-up or a prefetch, its cache goes on to read the line. On that read, the fill is open already. */
  Fills = 0x20,
  Fetch = 0x40,
  /** On a prefetch: a look-up starts it. */
  Linked = 0x80,
  /** On a read: another core supplies the line. */
  Transfer = 0x100,
  /** On a read: the level below takes part. */
  GoesDown = 0x200,
  /** On a look-up or a prefetch that fills: the line is reserved in its cache. */
  Reserved = 0x400,
  /** On the same: the line is reserved among the lines in transit. */
  InTransit = 0x800,
}

/** The words of one operation. */
export const enum Field {
  Code,
  /** The `id` of a `TimedCache`. */
  Cache,
  /** A look-up or a prefetch that fills has the address and the size of its read. */
  High,
  Low,
  Size,
  /** The distance in words between an enclosing operation and its `End`. Both have it. */
  Partner,
  /** On a look-up or a prefetch: the distance in words to the next prefetch that the look-up started, or zero. */
  NextPrefetch,
  Width,
}

/** One record's operations. The list is kept for as long as any transaction uses it. */
export class OperationList implements Stateful {
  words = new Int32Array(16 * Field.Width);
  /** How many words are in use. */
  end = 0;
  /** How many transactions use the list. */
  users = 0;
  /** How many operations still hold a reservation. */
  reservations = 0;
  /** No operation before this offset has to wait for an earlier record. */
  independentUpTo = 0;
  /** The record's number and its fields. */
  record = 0;
  core = 0;
  high = 0;
  low = 0;
  size = 0;
  isFetch = false;

  /** Copies the words from `from` on. */
  copy(source: Int32Array, from: number, length: number): void {
    const words = this.makeRoom(length);
    for (let word = 0; word < length; word++) words[word] = source[from + word];
    this.end = length;
  }

  /** Lists a hit in each line that `size` bytes from the record's address touch. */
  listHits(cache: number, lineSize: number, size: number): void {
    const words = this.makeRoom((Math.ceil(size / lineSize) + 1) * Field.Width);
    let end = 0;
    forEachLine(this.high, this.low, size, lineSize, (high, low) => {
      words[end + Field.Code] = Code.LookUp;
      words[end + Field.Cache] = cache;
      words[end + Field.High] = high;
      words[end + Field.Low] = low;
      words[end + Field.NextPrefetch] = 0;
      end += Field.Width;
    });
    this.end = end;
  }

  saveState(snapshot: Snapshot): void {
    const { words, end, users, reservations, independentUpTo, record, core, high, low, size, isFetch } = this;
    snapshot.fields(this, { words, end, users, reservations, independentUpTo, record, core, high, low, size, isFetch });
    if (users > 0) snapshot.arrays(words.subarray(0, end));
  }

  private makeRoom(length: number): Int32Array {
    if (this.words.length < length) this.words = new Int32Array(2 * length);
    return this.words;
  }
}
