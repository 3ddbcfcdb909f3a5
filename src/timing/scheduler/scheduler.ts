import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Machine } from '../../engine/machine';
import { Operation } from '../../trace/records';
import { Cause, type Ledger } from '../ledger';
import type { TimingObserver } from '../observer';
import { createPipeline, lookaheadOf, type Pipeline } from '../pipeline';
import { EventQueue, Priority } from './event-queue';
import type { IssueContext, IssuePolicy } from './issue-policy';
import { LineDependences } from './line-dependences';
import { MainMemory } from './main-memory';
import { OperationLog } from './operation-log';
import { Field } from './operations';
import { PLAIN_HIT, type RecordListener, RecordQueue } from './record-queue';
import type { StepContext } from './step-context';
import { step } from './steps';
import { TimedHierarchy } from './timed-hierarchy';
import { type TimedCache, Wait } from './timed-level';
import { Role, Stage, type Transaction, type TransactionRunner } from './transaction';
import { TransactionPool } from './transaction-pool';
import { WindowIssue } from './window-issue';
import { WriteBuffer } from './write-buffer';

/** Decides when each record's operations happen. Issue policies start records, and transactions carry them out. */
export class Scheduler implements IssueContext, RecordListener, StepContext, TransactionRunner, Stateful {
  observer: TimingObserver | null = null;
  readonly queue = new EventQueue();
  readonly hierarchy: TimedHierarchy;
  readonly memory: MainMemory;
  readonly dependences: LineDependences;
  readonly log: OperationLog;
  readonly records: RecordQueue;
  readonly pool: TransactionPool = new TransactionPool(this);
  readonly storeBuffers: WriteBuffer[];
  readonly pipeline: Pipeline | null;
  readonly coherenceLatency: number;
  readonly walkLatency: number;
  storeBufferStalls = 0;
  prefetchesStarted = 0;
  origin = 0;
  /** By stream of records. */
  private readonly issuers: IssuePolicy[];
  private readonly cycle: number;
  private readonly splits: boolean;
  private readonly ignoresSizes: boolean;

  constructor(
    machine: Machine,
    readonly ledger: Ledger,
  ) {
    const { core, coreIds, rules } = machine;
    const { queue } = this;
    const [streams, window] = core.model === 'overlapped' ? [coreIds.length, core.window] : [1, 1];
    this.cycle = ledger.timeBase.ticksPerCycle;
    this.hierarchy = new TimedHierarchy(machine, queue, ledger);
    this.memory = new MainMemory(machine.memory, this.hierarchy.memory, queue);
    this.dependences = new LineDependences(this.hierarchy.caches, machine, streams > 1);
    this.log = new OperationLog(this.hierarchy.caches.length);
    this.records = new RecordQueue(this, streams, lookaheadOf(core));
    this.pipeline = createPipeline(this, machine);
    this.issuers = this.pipeline
      ? [this.pipeline]
      : Array.from({ length: streams }, (_, stream) => new WindowIssue(this, stream, window, this.cycle));
    this.storeBuffers =
      core.storeBuffer > 0 ? coreIds.map(() => new WriteBuffer(queue, core.storeBuffer, null, 0)) : [];
    this.coherenceLatency = machine.coherence.latency * this.cycle;
    this.walkLatency = machine.pageWalk.latency * this.cycle;
    this.splits = rules.straddle === 'split';
    this.ignoresSizes = rules.straddle === 'ignore';
  }

  /** Goes as far as it can with the records before `limit`. If the limit `isFinal`, it leaves nothing in flight. */
  runTo(limit: number, isFinal: boolean): void {
    const { records, queue } = this;
    records.release(limit, isFinal);
    while (records.letsTimePass && queue.runNext());
    if (!isFinal) return;
    if (!this.pool.isIdle || records.oldest < limit) throw new Error('the timing model has come to a standstill');
    queue.now = Math.max(queue.now, ...this.issuers.map(({ idleAt }) => idleAt));
    if (this.pipeline) queue.now = Math.ceil(queue.now / this.cycle) * this.cycle;
    this.memory.dram?.refreshUpTo(Math.floor(queue.now / this.hierarchy.memory.cycle));
  }

  resetCounts(): void {
    this.hierarchy.resetCounts();
    this.memory.resetCounts();
    this.storeBufferStalls = 0;
    this.origin = this.queue.now;
    this.pipeline?.resetCounts();
  }

  wake(stream: number): void {
    this.issuers[stream].wake();
  }

  admit(record: number): void {
    const length = this.records.lengths[record & this.records.mask];
    if (length === PLAIN_HIT) return;
    const from = this.offsetInLog(record);
    this.dependences.reserveAhead(this.log.words, from, from + length, record);
  }

  reserveLinesOf(record: number): void {
    const length = this.records.lengths[record & this.records.mask];
    if (length === PLAIN_HIT) return;
    const from = this.offsetInLog(record);
    this.dependences.reserveAll(this.log.words, from, from + length, record);
  }

  start(record: number, issuer: IssuePolicy, isForwarded: boolean): void {
    const { records } = this;
    const at = record & records.mask;
    const operation = records.operations[at];
    const isFetch = operation === Operation.Fetch;
    const isBuffered = operation === Operation.Write && this.storeBuffers.length > 0;
    const hitCache = records.lengths[at] === PLAIN_HIT ? this.hierarchy.firstCacheOf(records.cores[at], isFetch) : null;
    // A modify always gets a transaction, whether or not the functional pass has reported its hit.
    const needsTransaction = hitCache === null || isBuffered || operation === Operation.Modify;
    if (needsTransaction || !this.hitsAtOnce(record, hitCache, issuer, isFetch, isForwarded))
      this.startTransaction(record, hitCache, issuer, isBuffered);
  }

  run(transaction: Transaction): void {
    const { queue } = this;
    while (transaction.at < transaction.end) {
      if (transaction.time > queue.now) return queue.schedule(transaction, transaction.time, Priority.Work);
      if (!step(this, transaction)) return;
    }
    // A record's end can be noted in advance. The other roles free something, which must wait for the right time.
    if (transaction.role === Role.Demand || transaction.time <= queue.now) this.finish(transaction);
    else queue.schedule(transaction, transaction.time, Priority.Work);
  }

  charge({ operations, at, time, isWalking }: Transaction, part: number, until: number, detail: number): void {
    const charged = isWalking ? this.ledger.firstCause + Cause.Tlbs : part;
    this.ledger.ticksByPart[charged] += until - time;
    this.observer?.span(operations.record, at / Field.Width, charged, time, until, detail);
  }

  saveState(snapshot: Snapshot): void {
    const { storeBufferStalls, prefetchesStarted, origin } = this;
    snapshot.fields(this, { storeBufferStalls, prefetchesStarted, origin });
    snapshot.parts([this.queue, this.hierarchy, this.memory, this.dependences, this.log, this.records, this.pool]);
    snapshot.parts([...this.issuers, ...this.storeBuffers]);
  }

  /** `hitCache` is the first cache of a plain hit, which has no operations in the log. */
  private startTransaction(
    record: number,
    hitCache: TimedCache | null,
    issuer: IssuePolicy,
    isBuffered: boolean,
  ): void {
    const { records, dependences } = this;
    const at = record & records.mask;
    const operations = this.pool.newList();
    operations.record = record;
    operations.core = records.cores[at];
    operations.high = records.highs[at];
    operations.low = records.lows[at];
    operations.size = this.ignoresSizes ? 1 : records.sizes[at];
    operations.isFetch = records.operations[at] === Operation.Fetch;
    if (hitCache === null) operations.copy(this.log.words, this.offsetInLog(record), records.lengths[at]);
    else operations.listHits(hitCache.id, hitCache.lineSize, this.splits ? operations.size : 1);
    const transaction = this.pool.newDemand(operations, issuer, this.queue.now);
    const isHeldUp = isBuffered || dependences.nextObstacleTo(operations) !== null;
    dependences.reserveAtStart(operations, !isHeldUp);
    if (isHeldUp) transaction.stage = isBuffered ? Stage.Store : Stage.Dependences;
    this.run(transaction);
  }

  private finish(transaction: Transaction): void {
    const { operations, issuer, role, startedAt, time } = transaction;
    if (role === Role.BufferedWrite) {
      transaction.buffer?.noteDrained();
    } else if (role === Role.Demand) {
      this.noteDone(operations.record, operations.core, issuer, startedAt, time, operations.isFetch);
    } else {
      issuer.prefetches--;
      issuer.wake();
    }
    if (this.pool.release(transaction)) this.dependences.releaseAll(operations, this.queue.now);
  }

  /** Most records only hit, in one or two lines that have arrived. Such a record needs no transaction. */
  private hitsAtOnce(
    record: number,
    cache: TimedCache,
    issuer: IssuePolicy,
    isFetch: boolean,
    isForwarded: boolean,
  ): boolean {
    const { records, observer } = this;
    const { fills, reservations, lineSize, hitLatency, part } = cache;
    const at = record & records.mask;
    const high = records.highs[at];
    const low = records.lows[at];
    const size = this.ignoresSizes ? 1 : records.sizes[at];
    const overhang = this.splits ? (low & (lineSize - 1)) + size - lineSize : 0;
    const mayWait =
      cache.hasBanks ||
      overhang > lineSize ||
      (!fills.isEmpty && (overhang > 0 || fills.find(high, low, size) !== null)) ||
      (!reservations.isEmpty && (overhang > 0 || reservations.findBefore(record, high, low) !== null));
    if (mayWait && !isForwarded && (isFetch || !this.isInStoreBuffer(cache, records.cores[at], high, low, size)))
      return false;

    const { now } = this.queue;
    const ticks = overhang > 0 ? 2 * hitLatency : hitLatency;
    this.ledger.ticksByPart[part] += ticks;
    if (observer !== null) {
      observer.span(record, 0, part, now, now + hitLatency, cache.index);
      if (overhang > 0) observer.span(record, 1, part, now + hitLatency, now + ticks, cache.index);
    }
    this.noteDone(record, records.cores[at], issuer, now, now + ticks, isFetch);
    return true;
  }

  /** A read of a buffered store's own bytes need not wait for their line. */
  private isInStoreBuffer({ waits }: TimedCache, core: number, high: number, low: number, size: number): boolean {
    const isCovered = this.storeBuffers.length > 0 && this.storeBuffers[core].covers(high, low, size);
    if (isCovered) waits[Wait.BufferHits]++;
    return isCovered;
  }

  private noteDone(
    record: number,
    core: number,
    issuer: IssuePolicy,
    start: number,
    end: number,
    isFetch: boolean,
  ): void {
    const { ticksByCore, elapsedByCore } = this.ledger;
    const elapsed = (isFetch ? end + this.cycle : end) - this.origin;
    ticksByCore[core] += end - start;
    if (elapsedByCore !== null && elapsed > elapsedByCore[core]) elapsedByCore[core] = elapsed;
    this.observer?.done(record, core, start, end, isFetch);
    issuer.noteEnd(record, end, isFetch);
  }

  private offsetInLog(record: number): number {
    return (this.records.positions[record & this.records.mask] - this.log.base) | 0;
  }
}
