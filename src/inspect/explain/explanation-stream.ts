import { type ExplainedRecord, Explainer, type Machinery } from './explainer';
import type { Explanation } from './explanation';
import { RecordTimes } from './record-times';
import { withTiming } from './timed-steps';
import { ScheduledClock } from '../../timing/scheduler/clock';
import type { RecordBatch } from '../../trace/records';

/** Explains records as a trace is read. An explanation is held back until its record's cycles are known. */
export class ExplanationStream {
  private readonly explainer: Explainer;
  private readonly scheduled: ScheduledClock | null;
  private times: RecordTimes | undefined;
  private readonly waiting: { number: number; record: ExplainedRecord }[] = [];

  constructor(private readonly machinery: Machinery) {
    this.explainer = new Explainer(machinery);
    this.scheduled = machinery.clock instanceof ScheduledClock ? machinery.clock : null;
  }

  pass(batch: RecordBatch, from: number, to: number): void {
    this.explainer.pass(batch, from, to);
  }

  explain(batch: RecordBatch, index: number): void {
    const { scheduled } = this;
    const number = scheduled?.recordCount ?? 0;
    if (scheduled) {
      scheduled.observe((this.times ??= new RecordTimes(number, number)));
      this.times.end = number + 1;
    }
    this.waiting.push({ number, record: this.explainer.explain(batch, index) });
  }

  /** Those that are ready, in order. All are, once the clock has stopped. */
  take(): Explanation[] {
    const { waiting, times } = this;
    const { simulator, clock } = this.machinery;
    const untimed = times ? waiting.findIndex(({ number }) => !times.of(number)) : -1;
    return waiting.splice(0, untimed < 0 ? waiting.length : untimed).map(({ number, record }) => {
      const time = times?.of(number);
      times?.forget(number);
      return time ? withTiming(record, time, simulator.machine, clock.ledger) : record.explanation;
    });
  }
}
