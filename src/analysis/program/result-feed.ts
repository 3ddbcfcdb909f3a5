import type { StreamDecoder } from '../../programs/stream/decoder';
import { BATCH_CAPACITY } from '../../trace/records';
import type { RecordObserver, Slice, WhenTimed } from '../records/record-observer';

/** Hands what became of each record back to the decoder, which counts it under the record's code and data. */
export class ResultFeed implements RecordObserver {
  /** Of the current batch: its counted records, its reads and writes that missed, and what those lost. */
  readonly cost = { records: 0, misses: 0, ticksLost: 0 };
  private views: ReturnType<ResultFeed['makeViews']>;

  constructor(private readonly decoder: StreamDecoder) {
    this.views = this.makeViews();
  }

  /** The decoder's memory may have grown, which empties every view of it. */
  private get columns() {
    if (this.views.listed.length === 0) this.views = this.makeViews();
    return this.views;
  }

  beforeBatch(): void {
    this.cost.records = this.cost.misses = this.cost.ticksLost = 0;
  }

  afterSlice({ from, to, results: slice, isWarmup, isTimedLater }: Slice): WhenTimed | undefined {
    if (isWarmup) return undefined;
    const { columns, cost } = this;
    const { wasm } = this.decoder;
    const { listed, results, ticks, listedCount } = slice;
    for (let nth = 0; nth < listedCount; nth++) {
      const record = listed[nth];
      columns.listed[nth] = record;
      columns.results[nth] = results[record];
      columns.ticks[nth] = ticks[record];
    }
    wasm.countListed(listedCount, slice.plainData.splitLine, slice.plainFetch.splitLine);
    cost.records += to - from;
    cost.misses += wasm.listedMisses.value;
    cost.ticksLost += wasm.listedMissTicks.value - wasm.listedMisses.value * slice.plainData.ticks;
    if (!isTimedLater) return undefined;
    const uses = this.columns.uses.slice(from, to);
    return (time) => {
      this.columns.listed.set(uses);
      this.columns.ticks.set(time.ticks ?? []);
      wasm.addLateTicks(uses.length);
    };
  }

  private makeViews() {
    const { memory, LISTED, RESULTS, TICKS, USES } = this.decoder.wasm;
    const [listed, results, uses] = [LISTED, RESULTS, USES].map(
      ({ value }) => new Int32Array(memory.buffer, value, BATCH_CAPACITY),
    );
    return { listed, results, uses, ticks: new Float64Array(memory.buffer, TICKS.value, BATCH_CAPACITY) };
  }
}
