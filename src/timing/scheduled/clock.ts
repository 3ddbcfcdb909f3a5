import type { Cache } from '../../engine/cache/cache';
import type { Clock } from '../../engine/clock';
import type { RequestKind } from '../../engine/level';
import type { Machine } from '../../engine/machine';
import { Operation, type RecordBatch } from '../../trace/records';
import { Ledger } from '../ledger';
import { PLAIN_HIT } from './backlog';
import type { Journal } from './journal';
import { Code, Field, Flag } from './operations';
import { Scheduler } from './scheduler';

/** Notes what each record does, and has the scheduler time it after each slice. A record's cost is known only later. */
export class ScheduledClock implements Clock {
  readonly ledger: Ledger;
  readonly scheduler: Scheduler;
  private readonly journal: Journal;
  private readonly timesPrefetches: boolean;
  /** Above zero while events are free. */
  private silence = 0;
  /** The number of record 0 of the batch in hand. */
  private firstNumber = 0;
  private isWarm: boolean;
  /** For each slice with a record that has not started: the number after its last, and where its operations end. */
  private readonly slices: { end: number; position: number }[] = [];

  constructor(
    machine: Machine,
    private readonly warmup: number,
  ) {
    this.ledger = new Ledger(machine);
    this.scheduler = new Scheduler(machine, this.ledger);
    this.journal = this.scheduler.journal;
    this.timesPrefetches = machine.core.model !== 'blocking';
    this.isWarm = warmup === 0;
  }

  /** How many operations the current record has so far. */
  get pendingOperations(): number {
    return (this.journal.end - this.journal.recordStart) / Field.Width;
  }

  beginSlice(batch: RecordBatch, from: number, to: number): void {
    const { backlog } = this.scheduler;
    this.firstNumber = backlog.count - from;
    backlog.add(batch, from, to);
  }

  endSlice(): void {
    const { scheduler, journal, slices } = this;
    const { backlog } = scheduler;
    // The warm-up's records all end before the first counted one starts.
    if (!this.isWarm && backlog.count >= this.warmup) scheduler.runTo(this.warmup, (this.isWarm = true));
    scheduler.runTo(backlog.count, false);
    slices.push({ end: backlog.count, position: (journal.base + journal.end) | 0 });
    let started;
    while (slices.length > 0 && slices[0].end <= backlog.oldest) started = slices.shift();
    if (started) journal.dropBefore(started.position);
  }

  lookUp(cache: Cache, line: number, isMiss: boolean): void {
    if (this.silence === 0)
      this.journal.lookUp(this.stationOf(cache), cache.lines.highOf(line), cache.lines.lowOf(line), isMiss);
  }

  beginRequest(cache: Cache, kind: RequestKind, high: number, low: number, size: number): void {
    if (this.silence > 0) return;
    const station = this.stationOf(cache);
    if (kind === Operation.Write) return this.journal.begin(Code.Write, station, high, low, size);
    // A TLB, or a cache under `straddle: whole`, asks for some bytes, and it is their whole line or sub-block that comes.
    const { subblock, line } = cache.spec;
    const span = ((low & (subblock - 1)) + size + subblock - 1) & -subblock;
    this.journal.beginRead(station, kind === Operation.Fetch, high, low & -subblock, Math.min(span, line));
  }

  endRequest(): void {
    if (this.silence === 0) this.journal.finish();
  }

  coherence(): void {
    if (this.silence > 0) return;
    this.journal.flagRead(Flag.Transfer);
    this.journal.add(Code.Coherence, 0, 0, 0, 0);
  }

  memory(kind: RequestKind, high: number, low: number, size: number): void {
    if (this.silence > 0) return;
    this.journal.flagRead(Flag.GoesDown);
    this.journal.add(kind === Operation.Write ? Code.MemoryWrite : Code.MemoryRead, 0, high, low, size);
  }

  beginPrefetch(cache: Cache): void {
    if (this.silence > 0 || !this.timesPrefetches) this.silence++;
    else this.journal.beginPrefetch(this.stationOf(cache));
  }

  endPrefetch(): void {
    if (this.silence > 0) this.silence--;
    else this.journal.endPrefetch();
  }

  beginWalk(): void {
    this.journal.begin(Code.Walk, 0, 0, 0, 0);
  }

  endWalk(): void {
    this.journal.finish();
  }

  endRecord(core: number, index: number): number {
    const { journal } = this;
    const { backlog, stations } = this.scheduler;
    const { recordStart } = journal;
    const at = (this.firstNumber + index) & backlog.mask;
    const operation = backlog.operations[at];
    const first = stations.firsts[2 * core + Number(operation === Operation.Fetch)];
    const length = journal.end - recordStart;
    const isPlain =
      first !== null &&
      operation !== Operation.Modify &&
      operation < Operation.Flush &&
      journal.hasOnlyHitsIn(first.number);
    backlog.positions[at] = journal.base + recordStart;
    backlog.lengths[at] = isPlain ? PLAIN_HIT : length;
    journal.endRecord(!isPlain);
    return 0;
  }

  plainHits(): void {
    // The scheduler finds them in the slice.
  }

  plainHitCost(): number {
    return 0;
  }

  instructions(core: number, count: number): void {
    this.ledger.instructionsByCore[core] += count;
  }

  stop(): void {
    this.scheduler.runTo(this.scheduler.backlog.count, true);
    this.silence++;
  }

  reset(): void {
    const { scheduler } = this;
    const { stations, memory } = scheduler;
    this.ledger.reset();
    for (const { waits } of [...stations.all, stations.memory]) waits.fill(0);
    memory.dram?.counts.fill(0);
    memory.samePageHits = scheduler.storeStalls = 0;
    scheduler.origin = scheduler.queue.now;
    scheduler.pipeline?.resetCounts();
  }

  private stationOf(cache: Cache): number {
    return this.scheduler.stations.numberOf(cache);
  }
}
