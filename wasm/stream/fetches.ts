// Leaves out the fetches that are sure to hit. A line is sure to while it is the last that was fetched in its set.
// The shadow must still learn the order of such lines, so before any other fetch each is fetched once, in that order.
import { Most } from '../../src/base/most';
import { Operation } from '../../src/trace/operation';
import { Origin } from './batch';
import { make } from './memory';
import { Action, fetchSets } from './segments';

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
  lastLine: i32;
  private pendingCount: i32;
  private time: u64;
  /** Its instructions that have been counted, and those of them that were left out and crossed the edge of a line. */
  instructions: u64;
  straddles: u64;

  /** Returns the number of the next record. */
  @inline
  take(action: Action, origins: usize, record: i32): i32 {
    const recent = this.recentAt(action.set);
    if (recent.line != action.repeatsLine) return this.takeOther(action, origins, record);
    this.leaveOut(recent, action);
    return record;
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

  private takeOther(action: Action, origins: usize, record: i32): i32 {
    const last = this.recentAt(action.set);
    const first = this.recentAt((action.set - 1) & (fetchSets - 1));
    if (action.straddles && last.line == action.line && first.line == -action.repeatsLine) {
      this.leaveOut(first, action);
      this.leaveOut(last, action);
      this.straddles++;
      return record;
    }
    const next = this.pendingCount > 0 ? this.writePending(origins, record) : record;
    if (action.straddles) first.line = -action.repeatsLine;
    last.line = action.line;
    Origin.of(origins, next).writeRecord(next, Operation.Fetch, action.address, action.size, action.use);
    return next + 1;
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
      if (action == written) continue;
      written = action;
      this.straddles -= u64(action.straddles);
      Origin.of(origins, record).writeRecord(record, Operation.Fetch, action.address, action.size, action.use);
      record++;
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
