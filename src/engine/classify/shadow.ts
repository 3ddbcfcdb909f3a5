import type { Snapshot, Stateful } from '../../base/snapshot';
import type { HotLines } from '../cache/hot-lines';
import type { LineTable } from '../cache/line-table';

/** Of an entry. Entry 0 is no line's: its `Older` is the newest entry, and its `Newer` the oldest. */
const enum Field {
  Older,
  Newer,
  Line,
  Width,
}

/** A fully associative cache of the same size as the real one. It tells conflict misses from capacity misses. */
export class Shadow implements Stateful {
  /** Of a line's row: its entry, or zero. */
  private readonly field: number;
  /** A ring in order of age. Entries that have no line are the oldest. */
  private readonly entries: Int32Array;
  /** An entry joins the ring when it is first needed, so a large cache starts at once. */
  private end: number = Field.Width;

  constructor(
    private readonly lines: LineTable,
    capacity: number,
    private readonly hitsRenew: boolean,
    private readonly hot: HotLines | null,
  ) {
    this.field = lines.claimFields(1);
    this.entries = new Int32Array((capacity + 1) * Field.Width);
  }

  holds(line: number): boolean {
    return this.lines.rows[line + this.field] !== 0;
  }

  /** Of a line that it holds, from 0. */
  slotOf(line: number): number {
    return this.lines.rows[line + this.field] / Field.Width - 1;
  }

  /** Returns whether the shadow held the line. */
  lookUp(line: number, allocates: boolean): boolean {
    const { entries } = this;
    let entry = this.lines.rows[line + this.field];
    const isHeld = entry !== 0;
    if (isHeld ? !this.hitsRenew : !allocates) return isHeld;
    if (!isHeld) entry = this.replaceOldest(line);
    this.unlink(entry);
    const newest = entries[Field.Older];
    entries[entry + Field.Older] = newest;
    entries[entry + Field.Newer] = 0;
    entries[Field.Older] = entries[newest + Field.Newer] = entry;
    return isHeld;
  }

  drop(line: number): void {
    const { entries } = this;
    const entry = this.lines.rows[line + this.field];
    if (entry === 0) return;
    this.lines.rows[line + this.field] = entries[entry + Field.Line] = 0;
    this.unlink(entry);
    const oldest = entries[Field.Newer];
    entries[entry + Field.Newer] = oldest;
    entries[entry + Field.Older] = 0;
    entries[Field.Newer] = entries[oldest + Field.Older] = entry;
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { end: this.end });
    snapshot.startOf(this.entries, this.end);
  }

  private unlink(entry: number): void {
    const { entries } = this;
    const older = entries[entry + Field.Older];
    const newer = entries[entry + Field.Newer];
    entries[newer + Field.Older] = older;
    entries[older + Field.Newer] = newer;
  }

  /** Gives a line an entry, and returns that. */
  private replaceOldest(line: number): number {
    const { entries } = this;
    const { rows } = this.lines;
    let entry = entries[Field.Newer];
    const oldest = entries[entry + Field.Line];
    if (this.end < entries.length && (oldest !== 0 || entry === 0)) {
      entry = this.end;
      this.end += Field.Width;
      entries[entry + Field.Older] = entries[entry + Field.Newer] = entry;
    } else if (oldest !== 0) {
      rows[oldest + this.field] = 0;
      this.hot?.remove(oldest);
    }
    entries[entry + Field.Line] = line;
    return (rows[line + this.field] = entry);
  }
}
