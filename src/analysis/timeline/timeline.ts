import type { Directive, RecordBatch } from '../../trace/records';
import type { RecordObserver, Slice } from '../records/record-observer';

export const MAX_COLUMNS = 160;
const MAX_MARKS = 500;

/** Something kept per column of time. */
export interface ColumnSeries {
  /** Columns 2n and 2n + 1 become column n, and the upper half is emptied. */
  mergeColumns(): void;
  /** Nothing more will happen in this column. */
  endColumn?(column: number): void;
}

export interface Mark {
  label: string;
  line: number;
  /** Counted records before it. */
  record: number;
}

export interface TimeAxis {
  records: number;
  recordsPerColumn: number;
  /** The trace line on which each column starts. */
  firstLines: number[];
  marks: Mark[];
}

/** Cuts the counted records into a bounded number of equal columns, which double in width as the trace grows. */
export class Timeline implements RecordObserver {
  readonly axis: TimeAxis = { records: 0, recordsPerColumn: 1, firstLines: [], marks: [] };
  private readonly series: ColumnSeries[] = [];

  constructor(private readonly warmup: number) {}

  get columnCount(): number {
    return this.axis.firstLines.length;
  }

  /** The columns start as wide as the records that are known to come would make them, which saves merging. */
  beforeBatch(batch: RecordBatch, recordsInAll = batch.count): void {
    const { axis } = this;
    while (axis.records === 0 && axis.recordsPerColumn * MAX_COLUMNS < recordsInAll - this.warmup)
      axis.recordsPerColumn *= 2;
  }

  keepInStep(series: ColumnSeries): void {
    this.series.push(series);
  }

  onDirective(directive: Directive): void {
    const { marks, records } = this.axis;
    if (directive.type !== 'mark' || marks.length === MAX_MARKS) return;
    marks.push({ label: directive.label, line: directive.line, record: records });
  }

  beforeSlice({ batch, from, to, isWarmup }: Slice): number {
    if (isWarmup) return to;
    const { axis } = this;
    if (axis.records === axis.recordsPerColumn * this.columnCount) this.endColumn();
    if (axis.records === axis.recordsPerColumn * MAX_COLUMNS) {
      axis.recordsPerColumn *= 2;
      axis.firstLines = axis.firstLines.filter((_, column) => column % 2 === 0);
      for (const series of this.series) series.mergeColumns();
    }
    const column = Math.floor(axis.records / axis.recordsPerColumn);
    if (column === this.columnCount) axis.firstLines.push(batch.lines[from]);
    return Math.min(to, from + (column + 1) * axis.recordsPerColumn - axis.records);
  }

  /** Call it once more, when the run has ended. */
  endColumn(): void {
    if (this.columnCount > 0) for (const series of this.series) series.endColumn?.(this.columnCount - 1);
  }

  afterSlice({ from, to, isWarmup }: Slice): undefined {
    if (!isWarmup) this.axis.records += to - from;
  }
}
