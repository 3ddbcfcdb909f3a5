import type { Snapshot, Stateful } from '../../base/snapshot';

const enum Field {
  Time,
  Writer,
  /** Of the last write by anyone other than `Writer`. */
  OthersTime,
  PerByte,
}

/** When each byte was last written, for lines that a core has lost to another. It tells true sharing from false. */
export class WriteHistory implements Stateful {
  /** Counts invalidations, which is as fine as "since then" needs. */
  now = 0;
  private bytes = new Int32Array(1024);
  private end = 1;

  constructor(private readonly lineSize: number) {}

  /** Returns the place of a new line's history, which is never zero. */
  open(): number {
    const history = this.end;
    this.end += this.lineSize * Field.PerByte;
    if (this.end > this.bytes.length) {
      const grown = new Int32Array(2 * this.end);
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.fill(0, history, this.end); // A restored snapshot leaves later lines behind.
    return history;
  }

  noteWrite(history: number, offset: number, size: number, writer: number): void {
    const { bytes, now } = this;
    const end = history + (offset + size) * Field.PerByte;
    for (let byte = history + offset * Field.PerByte; byte < end; byte += Field.PerByte) {
      if (bytes[byte + Field.Writer] !== writer) bytes[byte + Field.OthersTime] = bytes[byte + Field.Time];
      bytes[byte + Field.Writer] = writer;
      bytes[byte + Field.Time] = now;
    }
  }

  othersWroteSince(time: number, history: number, offset: number, size: number, reader: number): boolean {
    const { bytes } = this;
    const end = history + (offset + size) * Field.PerByte;
    for (let byte = history + offset * Field.PerByte; byte < end; byte += Field.PerByte) {
      if (bytes[byte + (bytes[byte + Field.Writer] === reader ? Field.OthersTime : Field.Time)] >= time) return true;
    }
    return false;
  }

  saveState(snapshot: Snapshot): void {
    const { now, bytes, end } = this;
    snapshot.fields(this, { now, bytes, end });
    snapshot.startOf(bytes, end);
  }
}
