import type { TimingObserver } from '../../timing/observer';

/** As `TimingObserver.span` gives it, in ticks. */
export interface Span {
  operation: number;
  part: number;
  from: number;
  to: number;
  detail: number;
}

export interface RecordTime {
  from: number;
  to: number;
  spans: Span[];
}

/** Keeps how the records from `first` up to `end` were timed. */
export class RecordTimes implements TimingObserver {
  private readonly spans = new Map<number, Span[]>();
  private readonly finished = new Map<number, RecordTime>();

  constructor(
    readonly first: number,
    public end: number,
  ) {}

  get isComplete(): boolean {
    return this.finished.size === this.end - this.first;
  }

  of(record: number): RecordTime | undefined {
    return this.finished.get(record);
  }

  forget(record: number): void {
    this.finished.delete(record);
  }

  span(record: number, operation: number, part: number, from: number, to: number, detail: number): void {
    if (record < this.first || record >= this.end) return;
    const spans = this.spans.get(record) ?? [];
    spans.push({ operation, part, from, to, detail });
    this.spans.set(record, spans);
  }

  done(record: number, _core: number, from: number, to: number): void {
    if (record < this.first || record >= this.end) return;
    this.finished.set(record, { from, to, spans: this.spans.get(record) ?? [] });
    this.spans.delete(record);
  }
}
