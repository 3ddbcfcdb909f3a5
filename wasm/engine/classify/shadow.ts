import { CacheTrait } from '../../../src/engine/codes/settings';
import { allocate } from '../base/heap';
import { Line, LineTable } from '../base/line-table';
import { anyCacheIs } from '../base/traits';
import { HotLines } from '../cache/hot-lines';

@unmanaged
class Entry {
  older: Entry = changetype<Entry>(0);
  newer: Entry = changetype<Entry>(0);
  line: Line = 0;
}

/** A fully associative cache of the same size as the real one. It tells conflict misses from capacity misses. */
export class Shadow {
  /** In a line's row: its entry, or null. */
  private readonly field: usize;
  /** The entries form a ring in order of age, and those with no line are the oldest. This one joins its two ends. */
  private readonly head: Entry;
  /** An entry joins the ring when it is first needed, so a large cache starts at once. */
  private unused: usize;
  private readonly end: usize;

  constructor(
    lines: LineTable,
    capacity: i32,
    private readonly hitsRenew: bool,
    private readonly hot: HotLines | null,
  ) {
    const bytes = ((capacity + 1) as usize) * offsetof<Entry>();
    const head = changetype<Entry>(allocate(bytes));
    head.older = head.newer = head;
    this.head = head;
    this.unused = changetype<usize>(head) + offsetof<Entry>();
    this.end = changetype<usize>(head) + bytes;
    this.field = lines.claim(sizeof<usize>());
  }

  @inline
  holds(line: Line): bool {
    return load<usize>(line + this.field) != 0;
  }

  /** Of a line that it holds, from 0. */
  slotOf(line: Line): i32 {
    return (((load<usize>(line + this.field) - changetype<usize>(this.head)) / offsetof<Entry>()) as i32) - 1;
  }

  /** Returns whether the shadow held the line. */
  @inline
  lookUp(line: Line, allocates: bool): bool {
    const entry = load<Entry | null>(line + this.field);
    if (!entry) {
      if (allocates) this.makeNewest(this.replaceOldest(line));
      return false;
    }
    if (!anyCacheIs(CacheTrait.HasFifoShadow) || this.hitsRenew) this.makeNewest(entry);
    return true;
  }

  drop(line: Line): void {
    const entry = load<Entry | null>(line + this.field);
    if (!entry) return;
    store<usize>(line + this.field, 0);
    entry.line = 0;
    unlink(entry);
    linkBetween(entry, this.head, this.head.newer);
  }

  @inline
  private makeNewest(entry: Entry): void {
    const head = this.head;
    unlink(entry);
    linkBetween(entry, head.older, head);
  }

  /** Gives a line an entry, and returns that. */
  private replaceOldest(line: Line): Entry {
    let entry = this.head.newer;
    const oldest = entry.line;
    if (this.unused < this.end && (oldest != 0 || entry == this.head)) {
      entry = changetype<Entry>(this.unused);
      entry.older = entry.newer = entry;
      this.unused += offsetof<Entry>();
    } else if (oldest != 0) {
      const hot = this.hot;
      store<usize>(oldest + this.field, 0);
      if (hot) hot.remove(oldest);
    }
    entry.line = line;
    store<Entry>(line + this.field, entry);
    return entry;
  }
}

function unlink(entry: Entry): void {
  const older = entry.older;
  const newer = entry.newer;
  older.newer = newer;
  newer.older = older;
}

function linkBetween(entry: Entry, older: Entry, newer: Entry): void {
  entry.older = older;
  entry.newer = newer;
  older.newer = newer.older = entry;
}
