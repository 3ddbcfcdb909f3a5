import { MemoryCounter, RecordCounter } from '../../engine/codes/counters';
import type { Simulator } from '../../engine/simulator';
import type { RecordObserver, Slice, WhenTimed } from '../records/record-observer';
import type { ColumnSeries, Timeline } from './timeline';

export interface CycleColumn {
  /** Records that a cache served. */
  served: number;
  /** By the report's parts. */
  cycles: number[];
  /** How far the run's own cycles went on, and what memory read and wrote meanwhile. */
  elapsed: number;
  bytesRead: number;
  bytesWritten: number;
}

/** Where the cycles went in each column of time. */
export class CycleSeries implements RecordObserver, ColumnSeries {
  columns: CycleColumn[] = [];
  /** The run's totals as the last slice left them. */
  private before = { served: 0, bytesRead: 0, bytesWritten: 0 };
  private elapsed = 0;
  private records = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly simulator: Simulator,
  ) {
    timeline.keepInStep(this);
  }

  afterSlice({ from, to, isWarmup }: Slice): WhenTimed | undefined {
    if (isWarmup) return undefined;
    const { simulator, before, records } = this;
    const counters = simulator.hierarchy.memoryCounters;
    const now = (this.before = {
      served: simulator.count(RecordCounter.Hits) + simulator.count(RecordCounter.Misses),
      bytesRead: counters[MemoryCounter.BytesRead],
      bytesWritten: counters[MemoryCounter.BytesWritten],
    });
    this.records += to - from;
    return ({ parts, elapsed }) => {
      this.addTo(Math.floor(records / this.timeline.axis.recordsPerColumn), {
        served: now.served - before.served,
        cycles: parts,
        elapsed: elapsed - this.elapsed,
        bytesRead: now.bytesRead - before.bytesRead,
        bytesWritten: now.bytesWritten - before.bytesWritten,
      });
      this.elapsed = elapsed;
    };
  }

  mergeColumns(): void {
    const narrow = this.columns;
    this.columns = [];
    narrow.forEach((column, index) => this.addTo(index >> 1, column));
  }

  private addTo(index: number, more: CycleColumn): void {
    const column = this.columns.at(index);
    this.columns[index] = !column
      ? more
      : {
          served: column.served + more.served,
          cycles: column.cycles.map((cycles, part) => cycles + more.cycles[part]),
          elapsed: column.elapsed + more.elapsed,
          bytesRead: column.bytesRead + more.bytesRead,
          bytesWritten: column.bytesWritten + more.bytesWritten,
        };
  }
}
