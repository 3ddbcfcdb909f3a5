import { lastTrue } from '../../base/search';
import type { RecordObserver, Slice } from './record-observer';

/** Which line each record is on. Records count from 0, warm-up included, and a line may have several. */
export class LineIndex implements RecordObserver {
  recordCount = 0;
  lastLine = 0;
  /** The first record and the first line of each run of records that are on consecutive lines. */
  private runs = new Uint32Array(64);
  private runCount = 0;

  lineOf(record: number): number {
    const { runs } = this;
    const run = lastTrue(this.runCount, (each) => runs[2 * each] <= record);
    return runs[2 * run + 1] + record - runs[2 * run];
  }

  /** How many records are above a line, which is also the number of the first on or below it. */
  recordsAbove(line: number): number {
    const { runs } = this;
    const run = lastTrue(this.runCount, (each) => runs[2 * each + 1] < line);
    const end = run + 1 < this.runCount ? runs[2 * run + 2] : this.recordCount;
    return run < 0 ? 0 : Math.min(end, runs[2 * run] + line - runs[2 * run + 1]);
  }

  recordsOn(line: number): { first: number; count: number } {
    const first = this.recordsAbove(line);
    return { first, count: this.recordsAbove(line + 1) - first };
  }

  afterSlice({ batch: { lines, hasConsecutiveLines }, from, to }: Slice): undefined {
    let expected = this.runCount === 0 ? 0 : this.lastLine + 1;
    const end = hasConsecutiveLines ? from + 1 : to;
    for (let index = from; index < end; expected = lines[index++] + 1) {
      if (lines[index] !== expected) this.startRun(this.recordCount + index - from, lines[index]);
    }
    this.recordCount += to - from;
    this.lastLine = lines[to - 1];
  }

  private startRun(record: number, line: number): void {
    if (2 * this.runCount === this.runs.length) {
      const runs = new Uint32Array(2 * this.runs.length);
      runs.set(this.runs);
      this.runs = runs;
    }
    this.runs[2 * this.runCount] = record;
    this.runs[2 * this.runCount++ + 1] = line;
  }
}
