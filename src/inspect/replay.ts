import { type ExplainedRecord, Explainer, type Machinery } from './explain/explainer';
import { type RecordTime, RecordTimes } from './explain/record-times';
import { withTiming } from './explain/timed-steps';
import type { TimingObserver } from '../timing/observer';
import { ScheduledClock } from '../timing/scheduler/clock';
import type { PackedTrace, RecordPlace } from '../trace/store/packed-trace';
import { Operation, RecordBatch } from '../trace/records';
import type { Checkpoints } from './checkpoints';

/** Scheduled times are found for this many records on each side of those wanted, so that most steps need no second replay. */
const TIMED_MARGIN = 256;

/** Takes a finished run's engine back or forward to any record. */
export class Replay {
  private readonly explainer: Explainer;
  private readonly batch = new RecordBatch();
  /** The engine stands just after this record. */
  private last: { place: RecordPlace; record: ExplainedRecord } | undefined;
  private times = new RecordTimes(0, 0);

  constructor(
    private readonly machinery: Machinery,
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
    const { clock, simulator } = this.machinery;
    if (this.last?.place.number === place.number) return this.last.record;
    const time = clock instanceof ScheduledClock ? this.timesOf(place.number, place.number + 1).at(0) : undefined;
    this.toJustBefore(place);
    const record = this.explainer.explain(this.batch, place.index);
    if (time) record.explanation = withTiming(record, time, simulator.machine, clock.ledger);
    this.last = { place, record };
    return record;
  }

  /** Of the records from `first` up to `end`. */
  timesOf(first: number, end: number): RecordTime[] {
    const { clock } = this.machinery;
    if (first < this.times.first || end > this.times.end) {
      const margin = clock instanceof ScheduledClock ? TIMED_MARGIN : 0;
      this.times = new RecordTimes(Math.max(0, first - margin), Math.min(end + margin, this.records.recordCount));
      if (clock instanceof ScheduledClock) this.watch(this.times);
      else this.watchLedger();
    }
    return Array.from({ length: end - first }, (_, offset) => this.times.of(first + offset) ?? []).flat();
  }

  /** A record's time may depend on later ones, so this runs from the watcher's first until it has what it wants. */
  watch(times: TimingObserver & { first: number; isComplete: boolean }): void {
    const { records, explainer } = this;
    const { clock } = this.machinery;
    const place = records.placeOf(times.first);
    if (!place || !(clock instanceof ScheduledClock)) return;
    this.toJustBefore(place);
    clock.observe(times);
    for (let { batch, index } = place; batch < records.batchCount && !times.isComplete; batch++, index = 0)
      explainer.pass(records.unpack(batch, this.batch), index, this.batch.count);
    if (!times.isComplete) clock.stop();
    clock.observe(null);
  }

  /** Where costs only add up, a record's spans are what it adds to each part. */
  private watchLedger(): void {
    const { records, times, batch } = this;
    const { ticksByPart, timeBase } = this.machinery.clock.ledger;
    let now = 0;
    for (let number = times.first, place; number < times.end && (place = records.placeOf(number)); number++) {
      if (number === times.first) this.toJustBefore(place);
      else if (place.index === 0) records.unpack(place.batch, batch);
      const [before, start] = [ticksByPart.slice(), now];
      this.explainer.pass(batch, place.index, place.index + 1);
      ticksByPart.forEach(
        (ticks, part) => ticks > before[part] && times.span(number, 0, part, now, (now += ticks - before[part]), 0),
      );
      times.done(number, 0, start, now);
      if (batch.operations[place.index] === Operation.Fetch) now += timeBase.ticksPerCycle;
    }
  }

  /** Leaves the record's batch unpacked. */
  private toJustBefore(place: RecordPlace): void {
    const { last, records, explainer } = this;
    const checkpoint = this.checkpoints.nearest(place.batch);
    const goesOn = last !== undefined && last.place.number < place.number && last.place.batch >= checkpoint.batch;
    let [batch, from] = goesOn ? [last.place.batch, last.place.index + 1] : [checkpoint.batch, 0];
    if (!goesOn) checkpoint.snapshot.restore();
    this.last = undefined;

    for (; batch < place.batch; batch++, from = 0)
      explainer.pass(records.unpack(batch, this.batch), from, this.batch.count);
    explainer.pass(records.unpack(batch, this.batch), from, place.index);
  }
}
