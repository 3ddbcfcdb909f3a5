// What a record did in the functional pass, as a list of operations that can be timed later.

export const enum Code {
  LookUp,
  /** These three enclose what they cause, up to an `End`. */
  Read,
  Write,
  Prefetch,
  /** So does a page walk. */
  Walk,
  End,
  Coherence,
  MemoryRead,
  MemoryWrite,
}

export const enum Flag {
  CodeMask = 0xf,
  Miss = 0x10,
  /** On a look-up or prefetch: its cache will read the line. On that read: the line is already listed as on its way. */
  Fills = 0x20,
  Fetch = 0x40,
  /** On a prefetch: a look-up starts it. */
  Linked = 0x80,
  /** On a read: another core supplies it; the level below has a part in it. */
  Transfer = 0x100,
  GoesDown = 0x200,
  /** On a look-up or prefetch that fills: it has a claim in its cache; it has one among the lines in transit. */
  Claimed = 0x400,
  InTransit = 0x800,
}

export const enum Field {
  Code,
  Station,
  High,
  /** On a look-up or prefetch that fills, these two are of the read. */
  Low,
  Size,
  /** How far on its `End` is; on an `End`, how far back its start. */
  Partner,
  /** On a look-up or prefetch: how far on the next prefetch is that the look-up started, or zero. */
  NextPrefetch,
  Width,
}

/** One record's operations, kept for as long as anything that it started is running. */
export class Program {
  words = new Int32Array(16 * Field.Width);
  users = 0;
  end = 0;
  /** How many of its operations have claims. */
  claims = 0;
  /** The record. */
  number = 0;
  core = 0;
  high = 0;
  low = 0;
  size = 0;
  isFetch = false;

  makeRoom(length: number): Int32Array {
    if (this.words.length < length) this.words = new Int32Array(2 * length);
    return this.words;
  }
}
