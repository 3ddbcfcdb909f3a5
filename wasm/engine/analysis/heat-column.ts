import { HeatEvent } from '../../../src/engine/codes/events';
import { Block } from '../base/block';
import { traceLineOf } from '../core/batch';

/** The newest column of one cache's heatmap. JavaScript takes it, and clears its counts, when its time is over. */
export class HeatColumn {
  /** By row, then `HeatEvent`: a count, and the trace line of its first event. */
  readonly counts: Block<u32>;
  readonly firstLines: Block<i32>;

  constructor(
    rows: i32,
    private readonly rowShift: i32,
  ) {
    this.counts = Block.of<u32>(rows * HeatEvent.Count);
    this.firstLines = Block.of<i32>(rows * HeatEvent.Count);
  }

  @inline
  add(set: i32, event: i32, record: i32, count: i32): void {
    const cell = (set >> this.rowShift) * HeatEvent.Count + event;
    const before = this.counts[cell];
    // Deferred hits are told in the order of their last records, so a later event may have an earlier first one.
    if (before == 0 || traceLineOf(record) < this.firstLines[cell]) this.firstLines[cell] = traceLineOf(record);
    this.counts[cell] = before + count;
  }
}
