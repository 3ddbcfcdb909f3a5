import { type ExplainedRecord, Explainer, type Machinery } from '../explain/explainer';
import type { PackedTrace, RecordPlace } from '../trace/packed-trace';
import { RecordBatch } from '../trace/records';
import type { Checkpoints } from './checkpoints';

/** Takes a finished run's engine back or forward to any record. */
export class Replay {
  private readonly explainer: Explainer;
  private readonly batch = new RecordBatch();
  /** The engine stands just after this record. */
  private last: { place: RecordPlace; record: ExplainedRecord } | undefined;

  constructor(
    machinery: Machinery,
    private readonly records: PackedTrace,
    private readonly checkpoints: Checkpoints,
  ) {
    this.explainer = new Explainer(machinery);
  }

  toStart(): void {
    this.checkpoints.nearest(0).snapshot.restore();
    this.last = undefined;
  }

  /** Leaves the engine just after the record. */
  to(place: RecordPlace): ExplainedRecord {
    const { last, records, explainer } = this;
    if (last?.place.number === place.number) return last.record;
    const checkpoint = this.checkpoints.nearest(place.batch);
    const goesOn = last !== undefined && last.place.number < place.number && last.place.batch >= checkpoint.batch;
    let [batch, from] = goesOn ? [last.place.batch, last.place.index + 1] : [checkpoint.batch, 0];
    if (!goesOn) checkpoint.snapshot.restore();

    for (; batch < place.batch; batch++, from = 0)
      explainer.pass(records.unpack(batch, this.batch), from, this.batch.count);
    explainer.pass(records.unpack(batch, this.batch), from, place.index);
    this.last = { place, record: explainer.explain(this.batch, place.index) };
    return this.last.record;
  }
}
