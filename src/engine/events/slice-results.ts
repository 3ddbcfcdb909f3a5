import { BATCH_CAPACITY, Operation, type RecordBatch } from '../../trace/records';
import type { Engine } from '../bridge/engine';
import { Column } from '../codes/events';
import type { Result } from '../result';

/** What becomes of a record that hits within one line of its first cache, and of its TLB, and does nothing else. */
export interface PlainHit {
  result: Result;
  /** Zero if the clock times records later. */
  ticks: number;
  /** A record that crosses the edge of a line of this size is two accesses. Zero if none is. */
  splitLine: number;
}

function columnsIn({ buffer, wasm }: Engine) {
  return {
    listed: new Int32Array(buffer, wasm.columnAt(Column.Listed), BATCH_CAPACITY),
    results: new Int32Array(buffer, wasm.columnAt(Column.Results), BATCH_CAPACITY),
    ticks: new Float64Array(buffer, wasm.columnAt(Column.Ticks), BATCH_CAPACITY),
    notes: new Uint8Array(buffer, wasm.columnAt(Column.Notes), BATCH_CAPACITY),
    hitChances: new Float32Array(buffer, wasm.columnAt(Column.HitChances), BATCH_CAPACITY),
  };
}

/**
 * What became of the records of a slice. Most are plain hits, so only the others are `listed`. The columns go by a
 * record's index in its batch, and hold only the listed records until `fillInPlainHits`.
 */
export class SliceResults {
  listedCount = 0;
  /** How many fetches are not listed. */
  plainFetches = 0;
  private isFilledIn = false;
  private views: ReturnType<typeof columnsIn>;

  constructor(
    private readonly engine: Engine,
    readonly plainFetch: PlainHit,
    readonly plainData: PlainHit,
  ) {
    this.views = columnsIn(engine);
  }

  /** The engine's memory may have grown, which empties every view of it. */
  private get columns() {
    if (this.views.listed.length === 0) this.views = columnsIn(this.engine);
    return this.views;
  }

  /** Indexes, in order. A plain hit may be among them. */
  get listed(): Int32Array {
    return this.columns.listed;
  }

  get results(): Int32Array {
    return this.columns.results;
  }

  get ticks(): Float64Array {
    return this.columns.ticks;
  }

  /** Each record's `Note`s. Only a simulator that is watched has these, and the hit chances. */
  get notes(): Uint8Array {
    return this.columns.notes;
  }

  get hitChances(): Float32Array {
    return this.columns.hitChances;
  }

  /** A slice has been simulated. */
  take(listedCount: number): void {
    this.listedCount = listedCount;
    this.plainFetches = this.engine.wasm.plainFetches();
    this.isFilledIn = false;
  }

  /** For an observer that reads every record of the slice. */
  fillInPlainHits({ operations }: RecordBatch, from: number, to: number): void {
    if (this.isFilledIn) return;
    this.isFilledIn = true;
    const { listed, results, ticks, notes, hitChances } = this.columns;
    for (let index = from, nth = 0; index < to; index++) {
      if (nth < this.listedCount && listed[nth] === index) {
        nth++;
        continue;
      }
      const plain = operations[index] === Operation.Fetch ? this.plainFetch : this.plainData;
      results[index] = plain.result;
      ticks[index] = plain.ticks;
      notes[index] = 0;
      hitChances[index] = 1;
    }
  }
}
