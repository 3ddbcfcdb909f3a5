import type { Cache } from '../../engine/cache';
import type { CurrentRecord } from '../../engine/events/current-record';
import type { CacheObserver } from '../../engine/events/cache-observer';
import { Operation } from '../../trace/records';
import { LineUse } from './line-use';
import type { RecordObserver, Slice } from '../records/record-observer';

/** Feeds a `LineUse` from one cache. The records since the last load or departure are taken just before the next. */
export class CacheLineUse implements CacheObserver, RecordObserver {
  readonly use: LineUse;
  private slice: Slice | undefined;
  private takenTo = 0;

  constructor(
    private readonly cache: Cache,
    private readonly record: CurrentRecord,
  ) {
    const { holds, line, sharedBy } = cache.spec;
    const takes = (operation: Operation, core: number) =>
      holds !== (operation === Operation.Fetch ? 'data' : 'instructions') && (core - cache.firstCore) >>> 0 < sharedBy;
    this.use = new LineUse(line, takes);
  }

  beforeSlice(slice: Slice): number {
    this.slice = slice;
    this.takenTo = slice.from;
    return slice.to;
  }

  afterSlice({ to }: Slice): undefined {
    this.takeUpTo(to);
    this.slice = undefined;
  }

  onMiss(_set: number, line: number): void {
    this.onPrefetch(line);
  }

  onPrefetch(line: number): void {
    this.takeUpTo(this.record.index);
    this.use.load(this.cache.lines.highOf(line), this.cache.lines.lowOf(line));
  }

  onEviction(_set: number, line: number): void {
    this.onLoss(line);
  }

  onLoss(line: number): void {
    this.takeUpTo(this.record.index);
    this.use.depart(this.cache.lines.highOf(line), this.cache.lines.lowOf(line));
  }

  private takeUpTo(end: number): void {
    if (!this.slice || end <= this.takenTo) return;
    this.use.use(this.slice.batch, this.takenTo, end);
    this.takenTo = end;
  }
}
