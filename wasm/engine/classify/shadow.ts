import { CacheTrait } from '../../../src/engine/codes/settings';
import { allocate } from '../base/heap';
import { Line, LineTable } from '../base/line-table';
import { anyCacheIs } from '../base/traits';
import { HotLines } from '../cache/hot-lines';

const ENTRY_BYTES: usize = sizeof<Line>();
/** The queue is compacted when it has this many entries for each line held, and the spare ones too. */
const ENTRIES_PER_LINE = 4;
const SPARE_ENTRIES = 512;

function queueBytes(lines: i32): usize {
  return ((ENTRIES_PER_LINE * lines + SPARE_ENTRIES) as usize) * ENTRY_BYTES;
}

/**
 * A fully associative cache of the same size as the real one. It tells conflict misses from capacity misses.
 * Its lines queue in order of age, and one that is used again leaves a zero behind. Unlike a linked list, that never
 * waits for the host to fetch a line's neighbours.
 */
export class Shadow {
  /** In a line's row: where its entry is, or zero. */
  private readonly field: usize;
  private readonly start: usize;
  /** The entries are from `front` up to `back`. */
  private front: usize;
  private back: usize;
  private limit: usize;
  private held: i32 = 0;

  constructor(
    lines: LineTable,
    private readonly capacity: i32,
    private readonly hitsRenew: bool,
    private readonly hot: HotLines | null,
  ) {
    const start = allocate(queueBytes(capacity));
    this.start = this.front = this.back = start;
    this.limit = start + queueBytes(0);
    this.field = lines.claim(sizeof<usize>());
  }

  @inline
  holds(line: Line): bool {
    return load<usize>(line + this.field) != 0;
  }

  /** Returns whether the shadow held the line. */
  @inline
  lookUp(line: Line, allocates: bool): bool {
    const entry = load<usize>(line + this.field);
    if (entry != 0) {
      if (anyCacheIs(CacheTrait.HasFifoShadow)) if (!this.hitsRenew) return true;
      store<Line>(entry, 0);
    } else {
      if (!allocates) return false;
      if (this.held < this.capacity) this.held++;
      else this.evictOldest();
    }
    this.enqueue(line);
    return entry != 0;
  }

  drop(line: Line): void {
    const entry = load<usize>(line + this.field);
    if (entry == 0) return;
    store<usize>(line + this.field, 0);
    store<Line>(entry, 0);
    this.held--;
  }

  @inline
  private enqueue(line: Line): void {
    const back = this.back;
    store<usize>(line + this.field, back);
    store<Line>(back, line);
    this.back = back + ENTRY_BYTES;
    if (back + ENTRY_BYTES == this.limit) this.compact();
  }

  private evictOldest(): void {
    const hot = this.hot;
    let front = this.front;
    let line: Line;
    do {
      line = load<Line>(front);
      front += ENTRY_BYTES;
    } while (line == 0);
    this.front = front;
    store<usize>(line + this.field, 0);
    if (hot) hot.remove(line);
  }

  private compact(): void {
    const field = this.field;
    let to = this.start;
    // No branch on whether an entry is zero, since that could not be predicted.
    for (let from = this.front, end = this.back; from < end; from += ENTRY_BYTES) {
      const line = load<Line>(from);
      store<Line>(to, line);
      to += ENTRY_BYTES * usize(line != 0);
    }
    for (let entry = this.start; entry < to; entry += ENTRY_BYTES) store<usize>(load<Line>(entry) + field, entry);
    this.front = this.start;
    this.back = to;
    this.limit = this.start + queueBytes(this.held);
  }
}
