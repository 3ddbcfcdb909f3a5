import type { Snapshot, Stateful } from '../../base/snapshot';
import type { LineTable } from '../cache/line-table';

export const ABSENT = 0;

/** For each line, as a row of its cache's table: its set's expected evictions just after its last use. */
export interface Stamps extends Stateful {
  /** How many it has room for. */
  readonly capacity: number;
  of(line: number): number;
  put(line: number, stamp: number, set: number): void;
  forget(line: number): void;
  forgetAll(): void;
}

/** The plain algorithm, which remembers every line. */
export class AllStamps implements Stamps {
  private stamps = new Float64Array(1024);

  constructor(private readonly lines: LineTable) {}

  get capacity(): number {
    return this.stamps.length;
  }

  of(line: number): number {
    const number = (line / this.lines.width) | 0;
    return number < this.stamps.length ? this.stamps[number] : ABSENT;
  }

  put(line: number, stamp: number): void {
    const number = (line / this.lines.width) | 0;
    if (number >= this.stamps.length) {
      const grown = new Float64Array(2 * number);
      grown.set(this.stamps);
      this.stamps = grown;
    }
    this.stamps[number] = stamp;
  }

  forget(line: number): void {
    this.put(line, ABSENT);
  }

  forgetAll(): void {
    this.stamps = new Float64Array(1024);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.fields(this, { stamps: this.stamps });
    snapshot.arrays(this.stamps);
  }
}
