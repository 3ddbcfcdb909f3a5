import type { Snapshot } from '../../base/snapshot';
import type { CacheView } from '../../engine/events/cache-view';
import type { EventClock } from '../../engine/events/clock';
import type { RequestKind } from '../../engine/request';
import type { Machine } from '../../engine/machine';
import { Operation, type RecordBatch } from '../../trace/records';
import { Ledger } from '../ledger';
import type { TimingResults } from '../model';
import type { TimingObserver } from '../observer';
import type { TimingStatistics } from '../statistics';
import type { OperationLog } from './operation-log';
import { Code, Field, Flag } from './operations';
import { PLAIN_HIT } from './record-queue';
import { Scheduler } from './scheduler';
import { waitCountsOf } from './timed-level';

interface SliceEnd {
  /** The number after that of the slice's last record. */
  readonly record: number;
  /** Where the slice's operations end in the log. */
  readonly position: number;
}

/** Logs what each record does, and has the scheduler time the records after each slice. */
export class ScheduledClock implements EventClock, TimingResults {
  /** A record's cost may depend on later records. An observer is told of it later. */
  readonly timesLater = true;
  readonly ledger: Ledger;
  private readonly scheduler: Scheduler;
  private readonly log: OperationLog;
  private readonly timesPrefetches: boolean;
  /** Above zero while events are free: inside an untimed prefetch, and after the trace has ended. */
  private untimedDepth = 0;
  /** The number of the record at index 0 of the current batch. */
  private firstRecord = 0;
  private isWarm: boolean;
  /** The slices that have a record which has not started. */
  private readonly sliceEnds: SliceEnd[] = [];

  constructor(
    machine: Machine,
    private readonly warmup: number,
  ) {
    this.ledger = new Ledger(machine);
    this.scheduler = new Scheduler(machine, this.ledger);
    this.log = this.scheduler.log;
    this.timesPrefetches = machine.core.model !== 'blocking';
    this.isWarm = warmup === 0;
  }

  /** How many operations the current record has so far. */
  get pendingOperations(): number {
    return (this.log.end - this.log.recordStart) / Field.Width;
  }

  /** The tick at which counting started. */
  get origin(): number {
    return this.scheduler.origin;
  }

  /** How many records the clock has been given. Between slices, an observer will know the next record by this number. */
  get recordCount(): number {
    return this.scheduler.records.count;
  }

  /** Replaces the observer. A snapshot neither saves nor restores it. */
  observe(observer: TimingObserver | null): void {
    this.scheduler.observer = observer;
  }

  statistics(): TimingStatistics {
    const { queue, origin, hierarchy, memory, storeBufferStalls, pipeline } = this.scheduler;
    return {
      busyTicks: queue.now - origin,
      cacheWaits: hierarchy.instances.map(waitCountsOf),
      memoryWaits: waitCountsOf([hierarchy.memory]),
      storeBufferStalls,
      samePageHits: memory.samePageHits,
      dramBanks: memory.dram?.statistics() ?? null,
      pipeline: pipeline?.statistics() ?? null,
    };
  }

  beginSlice(batch: RecordBatch, from: number, to: number): void {
    const { records } = this.scheduler;
    this.firstRecord = records.count - from;
    records.add(batch, from, to);
  }

  endSlice(): void {
    const { scheduler, log, sliceEnds } = this;
    const { records } = scheduler;
    // The warm-up's records all end before the first counted record starts.
    if (!this.isWarm && records.count >= this.warmup) {
      this.isWarm = true;
      scheduler.runTo(this.warmup, true);
    }
    scheduler.runTo(records.count, false);
    sliceEnds.push({ record: records.count, position: (log.base + log.end) | 0 });
    let started;
    while (sliceEnds.length > 0 && sliceEnds[0].record <= records.oldest) started = sliceEnds.shift();
    if (started) log.dropBefore(started.position);
  }

  lookUp(cache: CacheView, line: number, isMiss: boolean): void {
    if (this.untimedDepth === 0)
      this.log.lookUp(this.idOf(cache), cache.lines.highOf(line), cache.lines.lowOf(line), isMiss);
  }

  beginRequest(cache: CacheView, kind: RequestKind, high: number, low: number, size: number): void {
    if (this.untimedDepth > 0) return;
    const id = this.idOf(cache);
    if (kind === Operation.Write) return this.log.begin(Code.Write, id, high, low, size);
    // A TLB, or a cache under `straddle: whole`, asks for only some bytes. Their whole line or sub-block comes.
    const { subblock, line } = cache.spec;
    const span = ((low & (subblock - 1)) + size + subblock - 1) & -subblock;
    this.log.beginRead(id, kind === Operation.Fetch, high, low & -subblock, Math.min(span, line));
  }

  endRequest(): void {
    if (this.untimedDepth === 0) this.log.finish();
  }

  coherence(): void {
    if (this.untimedDepth > 0) return;
    this.log.flagRead(Flag.Transfer);
    this.log.add(Code.Coherence, 0, 0, 0, 0);
  }

  memory(kind: RequestKind, high: number, low: number, size: number): void {
    if (this.untimedDepth > 0) return;
    this.log.flagRead(Flag.GoesDown);
    this.log.add(kind === Operation.Write ? Code.MemoryWrite : Code.MemoryRead, 0, high, low, size);
  }

  beginPrefetch(cache: CacheView): void {
    if (this.untimedDepth > 0 || !this.timesPrefetches) this.untimedDepth++;
    else this.log.beginPrefetch(this.idOf(cache));
  }

  endPrefetch(): void {
    if (this.untimedDepth > 0) this.untimedDepth--;
    else this.log.endPrefetch();
  }

  beginWalk(): void {
    this.log.begin(Code.Walk, 0, 0, 0, 0);
  }

  endWalk(): void {
    this.log.finish();
  }

  endRecord(core: number, index: number): void {
    const { log } = this;
    const { records, hierarchy } = this.scheduler;
    const at = (this.firstRecord + index) & records.mask;
    const operation = records.operations[at];
    const first = hierarchy.firstCacheOf(core, operation === Operation.Fetch);
    const isPlainHit =
      first !== null && operation !== Operation.Modify && operation < Operation.Flush && log.hasOnlyHitsIn(first.id);
    records.positions[at] = log.base + log.recordStart;
    records.lengths[at] = isPlainHit ? PLAIN_HIT : log.end - log.recordStart;
    if (isPlainHit) log.dropHits(first.id);
    else log.keepRecord();
  }

  instructions(core: number, count: number): void {
    this.ledger.instructionsByCore[core] += count;
  }

  stop(): void {
    this.scheduler.runTo(this.recordCount, true);
    this.untimedDepth++;
  }

  reset(): void {
    this.ledger.reset();
    this.scheduler.resetCounts();
  }

  saveState(snapshot: Snapshot): void {
    const { untimedDepth, firstRecord, isWarm } = this;
    snapshot.fields(this, { untimedDepth, firstRecord, isWarm });
    snapshot.lists(this.sliceEnds);
    snapshot.parts([this.ledger, this.scheduler]);
  }

  private idOf({ index, instance }: CacheView): number {
    return this.scheduler.hierarchy.instances[index][instance].id;
  }
}
