import type { HeatColumn } from '../../engine/analyses/heat-column';
import type { Cache } from '../../engine/cache';
import { HeatEvent } from '../../engine/codes/events';
import type { Simulator } from '../../engine/simulator';
import { type ColumnSeries, MAX_COLUMNS, type Timeline } from './timeline';

/** What a cell counts: an `Outcome` from `Hit` to `Inclusion`, or evictions. */
export const EVICTION: number = HeatEvent.Eviction;
export const EVENT_KINDS: number = HeatEvent.Count;

/** Events of one cache by time and set. In a cache with more sets than rows, neighbouring sets share a row. */
export class HeatGrid implements ColumnSeries {
  readonly rows: number;
  readonly setsPerRow: number;
  readonly rowShift: number;
  private readonly columnLength: number;
  private readonly counts: Uint32Array;
  /** The trace line of the first event of each count. */
  private readonly firstLines: Int32Array;
  private newest: HeatColumn | undefined;

  constructor(sets: number, maxRows: number, timeline: Timeline) {
    this.rowShift = Math.max(0, Math.ceil(Math.log2(sets / maxRows)));
    this.setsPerRow = 2 ** this.rowShift;
    this.rows = Math.ceil(sets / this.setsPerRow);
    this.columnLength = this.rows * EVENT_KINDS;
    this.counts = new Uint32Array(MAX_COLUMNS * this.columnLength);
    this.firstLines = new Int32Array(this.counts.length);
    timeline.keepInStep(this);
  }

  startCounting(simulator: Simulator, cache: Cache): void {
    this.newest = simulator.keepHeat(cache, this.rows, this.rowShift);
  }

  endColumn(column: number): void {
    this.newest?.moveTo(this.counts, this.firstLines, column * this.columnLength);
  }

  /** Adds the counts of the first columns to `totals`, which has the same layout. */
  addTo(totals: Uint32Array): void {
    for (let cell = 0; cell < totals.length; cell++) totals[cell] += this.counts[cell];
  }

  firstLineAt(column: number, row: number, event: number): number {
    const cell = this.cellOf(column, row, event);
    return this.counts[cell] > 0 ? this.firstLines[cell] : Infinity;
  }

  mergeColumns(): void {
    const { counts, firstLines, columnLength } = this;
    for (let column = 0; column < MAX_COLUMNS / 2; column++) {
      const end = (column + 1) * columnLength;
      for (let merged = column * columnLength, early = 2 * merged; merged < end; merged++, early++) {
        firstLines[merged] = firstLines[counts[early] > 0 ? early : early + columnLength];
        counts[merged] = counts[early] + counts[early + columnLength];
      }
    }
    counts.fill(0, counts.length / 2);
  }

  private cellOf(column: number, row: number, event: number): number {
    return column * this.columnLength + row * EVENT_KINDS + event;
  }
}
