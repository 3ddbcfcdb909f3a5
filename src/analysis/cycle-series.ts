import { RecordCounter } from '../engine/counters';
import type { Simulator } from '../engine/simulator';
import type { BlockingClock } from '../timing/blocking';
import type { RecordObserver, Slice } from './record-observer';
import type { ColumnSeries, Timeline } from './timeline';

export interface CycleColumn {
  /** Records that a cache served. */
  served: number;
  /** By the clock's parts. */
  cycles: number[];
}

/** Where the cycles went in each column of time. */
export class CycleSeries implements RecordObserver, ColumnSeries {
  /** Running totals at the end of each column. */
  private totals: CycleColumn[] = [];

  constructor(
    private readonly timeline: Timeline,
    private readonly simulator: Simulator,
    private readonly clock: BlockingClock,
  ) {
    timeline.keepInStep(this);
  }

  afterSlice({ isWarmup }: Slice): void {
    if (isWarmup) return;
    const served = this.simulator.count(RecordCounter.Hits) + this.simulator.count(RecordCounter.Misses);
    this.totals[this.timeline.column] = { served, cycles: [...this.clock.cyclesByPart] };
  }

  mergeColumns(): void {
    this.totals = this.totals.filter((_, column) => column % 2 === 1);
  }

  columns(): CycleColumn[] {
    return this.totals.map((total, column) => {
      if (column === 0) return total;
      const before = this.totals[column - 1];
      return {
        served: total.served - before.served,
        cycles: total.cycles.map((cycles, part) => cycles - before.cycles[part]),
      };
    });
  }
}
