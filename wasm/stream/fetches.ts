// Leaves out the fetches that are sure to hit. A line is sure to while it is the last that was fetched in its set.
// The shadow must still learn the order of such lines, so before any other fetch each is fetched once, in that order.
import { Most } from '../../src/base/most';
import { Operation } from '../../src/trace/operation';
import { Origin } from './batch';
import { make } from './memory';
import { Action, fetchSets, NO_LINE } from './segments';

/** The last line that a core has fetched in one set. */
@unmanaged
class RecentLine {
  line: i32;
  /** Its last fetch, if that has been left out since the last record. */
  action: Action | null;
  time: u64;
}

/** One core's. Its `RecentLine`s follow it, and then a pointer to each that has an action. */
@unmanaged
export class FetchFilter {
  private time: u64;
  private pendingCount: i32;
  private lastWritten: i32;
  /** Its instructions that have been counted, and those of them that were left out and crossed the edge of a line. */
  instructions: u64;
  straddles: u64;

  /** Returns false if the fetch is not sure to hit. To leave one out twice does no harm. */
  @inline
  leavesOut(action: Action): bool {
    const recent = this.recentAt(action.set);
    if (recent.line != action.line) return false;
    if (action.straddles) {
      const first = this.recentAt((action.set - 1) & (fetchSets - 1));
      if (first.line != action.firstLine) return false;
      this.leaveOut(first, action);
    }
    this.leaveOut(recent, action);
    return true;
  }

  /** Writes a fetch that could not be left out. Returns the number of the next record. */
  write(action: Action, origins: usize, record: i32): i32 {
    const next = this.pendingCount > 0 ? this.writePending(origins, record) : record;
    if (action.line != NO_LINE) {
      this.recentAt((action.set - i32(action.straddles)) & (fetchSets - 1)).line = action.firstLine;
      this.recentAt(action.set).line = this.lastWritten = action.line;
    }
    return this.writeRecord(action, origins, next);
  }

  @inline
  private writeRecord(action: Action, origins: usize, record: i32): i32 {
    if (action.straddles && action.use.tally.isCounted) this.straddles--;
    Origin.of(origins, record).writeRecord(record, Operation.Fetch, action.address, action.size, action.use);
    return record + 1;
  }

  @inline
  private recentAt(set: i32): RecentLine {
    return changetype<RecentLine>(changetype<usize>(this) + offsetof<FetchFilter>() + set * offsetof<RecentLine>());
  }

  @inline
  private get pending(): usize {
    return changetype<usize>(this.recentAt(fetchSets));
  }

  @inline
  private leaveOut(recent: RecentLine, action: Action): void {
    if (!recent.action) store<RecentLine>(this.pending + 4 * this.pendingCount++, recent);
    recent.action = action;
    recent.time = ++this.time;
  }

  private writePending(origins: usize, from: i32): i32 {
    const pending = this.pending;
    const end = pending + 4 * this.pendingCount;
    for (let next = pending + 4; next < end; next += 4) {
      const recent = load<RecentLine>(next);
      let place = next;
      for (; place > pending && load<RecentLine>(place - 4).time > recent.time; place -= 4)
        store<usize>(place, load<usize>(place - 4));
      store<RecentLine>(place, recent);
    }
    let record = from;
    let written: Action | null = null;
    for (let place = pending; place < end; place += 4) {
      const action = changetype<Action>(load<RecentLine>(place).action);
      load<RecentLine>(place).action = null;
      // One that crosses an edge may be the last of both its lines.
      const isNewest =
        action == written || (place == pending && action.firstLine == this.lastWritten && !action.straddles);
      if (!isNewest) record = this.writeRecord(action, origins, record);
      written = action;
    }
    this.pendingCount = 0;
    return record;
  }
}

const FILTERS = memory.data(4 * Most.Cores);

export function filterOf(core: i32): FetchFilter {
  if (load<usize>(FILTERS + 4 * core) == 0)
    store<FetchFilter>(FILTERS + 4 * core, make<FetchFilter>(fetchSets * (offsetof<RecentLine>() + 4)));
  return load<FetchFilter>(FILTERS + 4 * core);
}

export function instructionsOf(core: i32): f64 {
  return filterOf(core).instructions as f64;
}

export function leftOutStraddlesOf(core: i32): f64 {
  return filterOf(core).straddles as f64;
}
