import { forEachLine } from '../../base/address';
import type { Machine } from '../../engine/machine';
import { Operation } from '../../trace/records';
import { Cause, type Ledger } from '../ledger';
import { createPipeline, leadOf, type Pipeline } from '../pipeline';
import { Backlog, PLAIN_HIT } from './backlog';
import { Causality } from './causality';
import { EventQueue } from './event-queue';
import { Journal } from './journal';
import { Lane } from './lane';
import { MainMemory } from './main-memory';
import type { TimingObserver } from './observer';
import { Code, Field, Program } from './operations';
import { Process, Role } from './process';
import type { Starter } from './starter';
import { type CacheStation, Wait } from './station';
import { Stations } from './stations';
import { Stage } from './steps';
import { WriteBuffer } from './write-buffer';

/** Decides when each record's operations happen. */
export class Scheduler {
  observer: TimingObserver | null = null;
  readonly queue = new EventQueue();
  readonly stations: Stations;
  readonly memory: MainMemory;
  readonly causality: Causality;
  readonly journal: Journal;
  readonly backlog: Backlog;
  /** By core, if the config has them. */
  readonly storeBuffers: WriteBuffer[];
  readonly pipeline: Pipeline | null;
  readonly coherenceLatency: number;
  readonly walkLatency: number;
  storeStalls = 0;
  prefetchesStarted = 0;
  /** When counting began. */
  origin = 0;
  private readonly lanes: Starter[] = [];
  private readonly cycle: number;
  private readonly splits: boolean;
  private readonly ignoresSizes: boolean;
  private readonly spareProcesses: Process[] = [];
  private readonly sparePrograms: Program[] = [];
  private running = 0;

  constructor(
    machine: Machine,
    readonly ledger: Ledger,
  ) {
    const { core, coreIds, rules } = machine;
    const { queue } = this;
    const overlaps = core.model === 'overlapped';
    const laneCount = overlaps ? coreIds.length : 1;
    this.cycle = ledger.timeBase.ticksPerCycle;
    this.stations = new Stations(machine, queue, ledger);
    this.memory = new MainMemory(machine.memory, this.stations.memory, queue);
    this.causality = new Causality(this.stations.all, machine, laneCount > 1);
    this.journal = new Journal(this.stations.all.length);
    this.backlog = new Backlog(this, this.lanes, laneCount, leadOf(core));
    this.pipeline = createPipeline(this, machine);
    if (this.pipeline) this.lanes.push(this.pipeline);
    for (let lane = this.lanes.length; lane < laneCount; lane++)
      this.lanes.push(new Lane(this, lane, overlaps ? core.window : 1, this.cycle));
    this.storeBuffers =
      core.storeBuffer > 0 ? coreIds.map(() => new WriteBuffer(queue, core.storeBuffer, null, 0)) : [];
    this.coherenceLatency = machine.coherence.latency * this.cycle;
    this.walkLatency = machine.pageWalk.latency * this.cycle;
    this.splits = rules.straddle === 'split';
    this.ignoresSizes = rules.straddle === 'ignore';
  }

  /** Goes as far as it can with the records before `limit`. If that `isFinal`, it leaves nothing under way. */
  runTo(limit: number, isFinal: boolean): void {
    const { backlog, queue } = this;
    backlog.release(limit, isFinal);
    while (backlog.letsTimePass && queue.runNext());
    if (!isFinal) return;
    if (this.running > 0 || backlog.oldest < limit) throw new Error('the timing model has come to a standstill');
    queue.now = Math.max(queue.now, ...this.lanes.map(({ idleAt }) => idleAt));
    if (this.pipeline) queue.now = Math.ceil(queue.now / this.cycle) * this.cycle;
    this.memory.dram?.refreshUpTo(Math.floor(queue.now / this.stations.memory.cycle));
  }

  /** A read that `isForwarded` has its bytes from a store that has yet to reach the cache. */
  start(number: number, lane: Starter, isForwarded = false): void {
    const { backlog } = this;
    const at = number & backlog.mask;
    const core = backlog.cores[at];
    const operation = backlog.operations[at];
    const isFetch = operation === Operation.Fetch;
    const isBuffered = operation === Operation.Write && this.storeBuffers.length > 0;
    const first = backlog.lengths[at] === PLAIN_HIT ? this.stations.firsts[2 * core + (isFetch ? 1 : 0)] : null;
    // A modify is timed in full, whether or not the functional pass has reported its hit.
    if (
      first === null ||
      isBuffered ||
      operation === Operation.Modify ||
      !this.hitsAtOnce(number, first, lane, isFetch, isForwarded)
    )
      this.startProcess(number, first, lane, isBuffered);
  }

  /** A record has come within the cores' lookahead. From now on, other cores' records must see its claims. */
  admit(number: number): void {
    const { backlog, journal } = this;
    const length = backlog.lengths[number & backlog.mask];
    const from = (backlog.positions[number & backlog.mask] - journal.base) | 0;
    if (length !== PLAIN_HIT) this.causality.claimAhead(journal.words, from, from + length, number);
  }

  /** `first` is given for a record that only hit there. */
  private startProcess(number: number, first: CacheStation | null, lane: Starter, isBuffered: boolean): void {
    const { backlog } = this;
    const at = number & backlog.mask;
    const program = this.sparePrograms.pop() ?? new Program();
    program.number = number;
    program.core = backlog.cores[at];
    program.high = backlog.highs[at];
    program.low = backlog.lows[at];
    program.size = this.ignoresSizes ? 1 : backlog.sizes[at];
    program.isFetch = backlog.operations[at] === Operation.Fetch;
    const end =
      first === null
        ? this.copyOperations(program, backlog.positions[at], backlog.lengths[at])
        : this.writeHits(program, first);
    const process = this.newProcess(program, lane, Role.Record, 0, end, this.queue.now);
    const isHeldUp = isBuffered || this.causality.obstacleTo(program, end) !== null;
    this.causality.claimAtStart(program, end, !isHeldUp);
    if (isHeldUp) process.stage = isBuffered ? Stage.Store : Stage.Causes;
    process.run();
  }

  /** A process for some of another's operations. The caller sets it going. */
  spawn({ program, lane, time }: Process, role: Role, from: number, to: number): Process {
    if (lane !== null && role !== Role.Buffered) lane.prefetches++;
    return this.newProcess(program, lane, role, from, to, time);
  }

  charge(process: Process, cause: number, until: number, detail: number): void {
    const part = process.isWalking ? this.ledger.firstCause + Cause.Tlbs : cause;
    this.ledger.ticksByPart[part] += until - process.time;
    this.observer?.span(process.program.number, process.at / Field.Width, part, process.time, until, detail);
  }

  /** It takes no time, but an explanation should tell of it. */
  noteBufferHit({ role, program, at, time }: Process, { index }: CacheStation): void {
    if (role === Role.Record)
      this.observer?.span(
        program.number,
        at / Field.Width,
        this.ledger.firstCause + Cause.FullBuffers,
        time,
        time,
        index,
      );
  }

  finish(process: Process): void {
    const { program, lane, role } = process;
    this.running--;
    if (role === Role.Buffered) {
      process.buffer?.noteDrained();
    } else if (lane !== null && role === Role.Record) {
      this.noteDone(program.number, program.core, lane, process.startedAt, process.time, program.isFetch);
    } else if (lane !== null) {
      lane.prefetches--;
      lane.wake();
    }
    this.spareProcesses.push(process);
    if (--program.users > 0) return;
    this.causality.settleAll(program, this.queue.now);
    this.sparePrograms.push(program);
  }

  /** Most records only hit, in a line or two that have arrived, and need no process. */
  private hitsAtOnce(
    number: number,
    first: CacheStation,
    lane: Starter,
    isFetch: boolean,
    isForwarded: boolean,
  ): boolean {
    const { backlog, observer } = this;
    const { fills, claims, lineSize, hitLatency, part } = first;
    const at = number & backlog.mask;
    const high = backlog.highs[at];
    const low = backlog.lows[at];
    const size = this.ignoresSizes ? 1 : backlog.sizes[at];
    const overhang = this.splits ? (low & (lineSize - 1)) + size - lineSize : 0;
    const mustWait =
      first.hasBanks ||
      overhang > lineSize ||
      (fills.count > 0 && (overhang > 0 || fills.find(high, low, size) !== null)) ||
      (claims.count > 0 && (overhang > 0 || claims.findBefore(number, high, low) !== null));
    if (mustWait && !isForwarded && (isFetch || !this.isInStoreBuffer(first, backlog.cores[at], high, low, size)))
      return false;

    const { now } = this.queue;
    const ticks = overhang > 0 ? 2 * hitLatency : hitLatency;
    this.ledger.ticksByPart[part] += ticks;
    if (observer !== null) {
      observer.span(number, 0, part, now, now + hitLatency, first.index);
      if (overhang > 0) observer.span(number, 1, part, now + hitLatency, now + ticks, first.index);
    }
    this.noteDone(number, backlog.cores[at], lane, now, now + ticks, isFetch);
    return true;
  }

  /** A read of a buffered store's own bytes need not wait for their line. */
  private isInStoreBuffer({ waits }: CacheStation, core: number, high: number, low: number, size: number): boolean {
    const isCovered = this.storeBuffers.length > 0 && this.storeBuffers[core].covers(high, low, size);
    if (isCovered) waits[Wait.BufferHits]++;
    return isCovered;
  }

  private noteDone(number: number, core: number, lane: Starter, start: number, end: number, isFetch: boolean): void {
    const { ticksByCore, elapsedByCore } = this.ledger;
    const leaves = isFetch ? end + this.cycle : end;
    ticksByCore[core] += end - start;
    if (elapsedByCore !== null && leaves - this.origin > elapsedByCore[core])
      elapsedByCore[core] = leaves - this.origin;
    this.observer?.done(number, core, start, end, isFetch);
    lane.noteEnd(number, end, isFetch);
  }

  private copyOperations(program: Program, position: number, length: number): number {
    const { words, base } = this.journal;
    const copy = program.makeRoom(length);
    for (let word = 0, from = (position - base) | 0; word < length; word++) copy[word] = words[from + word];
    return length;
  }

  /** The operations of a record that only hit. */
  private writeHits(program: Program, first: CacheStation): number {
    const size = this.splits ? program.size : 1;
    const words = program.makeRoom((Math.ceil(size / first.lineSize) + 1) * Field.Width);
    let end = 0;
    forEachLine(program.high, program.low, size, first.lineSize, (high, low) => {
      words[end + Field.Code] = Code.LookUp;
      words[end + Field.Station] = first.number;
      words[end + Field.High] = high;
      words[end + Field.Low] = low;
      words[end + Field.NextPrefetch] = 0;
      end += Field.Width;
    });
    return end;
  }

  private newProcess(
    program: Program,
    lane: Starter | null,
    role: Role,
    from: number,
    to: number,
    time: number,
  ): Process {
    const process = this.spareProcesses.pop() ?? new Process(this);
    program.users++;
    this.running++;
    process.program = program;
    process.lane = lane;
    process.role = role;
    process.at = process.first = from;
    process.end = to;
    process.stage = Stage.Start;
    process.time = process.startedAt = time;
    process.tail = process.rank = 0;
    process.buffer = null;
    return process;
  }
}
