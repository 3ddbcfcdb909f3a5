import type { PipelineSpec } from '../../engine/machine';
import { Fact, Facts, Kind, kindIn, MOST_RECORDS_OF_INSTRUCTION } from '../../trace/instruction-facts';
import { Operation } from '../../trace/records';
import { BranchUnit } from '../predictors/branch-unit';
import { PLAIN_HIT } from '../scheduled/backlog';
import { Rank } from '../scheduled/event-queue';
import type { Scheduler } from '../scheduled/scheduler';
import { Starter } from '../scheduled/starter';
import { STALL_NAMES } from './causes';
import { type Access, Flight, UNKNOWN } from './flight';

/**
 * Takes the executed instructions in order, and goes from cycle to cycle, passing over those in which nothing can move.
 * It starts their records, and the scheduler says when each ends.
 */
export abstract class Pipeline extends Starter {
  readonly branches: BranchUnit;
  /** By `Stall`, in slots, of which a cycle has `width`. */
  readonly slots = new Float64Array(STALL_NAMES.length);
  /** Loads that had their bytes from a store in the queue. */
  forwardedLoads = 0;
  /** The cycle in hand. */
  protected now = -1;
  /** Every cycle before this has been put down to a cause. */
  protected countedTo = 0;
  /** No fetch starts before this. */
  protected fetchFrom = 0;
  private readonly ticksPerCycle: number;
  private readonly flights: Flight[];
  private taken = 0;
  private nextRecord = 0;
  private lastWasMispredicted = false;
  private starting: Access | null = null;
  private readonly underWay: Access[] = [];
  private isRunning = false;
  private wakesAt = UNKNOWN;

  /** An instruction's object is not used again until `capacity` more have been taken in. */
  constructor(
    protected readonly scheduler: Scheduler,
    protected readonly spec: PipelineSpec,
    capacity: number,
  ) {
    super();
    this.branches = new BranchUnit(spec);
    this.ticksPerCycle = scheduler.ledger.timeBase.ticksPerCycle;
    this.flights = Array.from({ length: capacity }, () => new Flight());
  }

  get idleAt(): number {
    return this.countedTo * this.ticksPerCycle;
  }

  resetCounts(): void {
    this.slots.fill(0);
    this.branches.counts.fill(0);
    this.forwardedLoads = 0;
    this.countedTo = this.scheduler.queue.now / this.ticksPerCycle;
    this.now = this.countedTo - 1;
    this.fetchFrom = 0;
    this.lastWasMispredicted = false;
    this.restart();
  }

  wake(): void {
    this.wakeAt(this.cycleOf(this.scheduler.queue.now));
  }

  noteEnd(record: number, end: number): void {
    const { starting, underWay } = this;
    const access =
      starting?.record === record
        ? starting
        : underWay.splice(
            underWay.findIndex((each) => each.record === record),
            1,
          )[0];
    access.end = Math.max(this.cycleOf(end), this.now + (access === starting ? 1 : 0));
    if (access !== starting) this.wakeAt(access.end);
  }

  run(): void {
    const { queue, backlog } = this.scheduler;
    let next = this.wakesAt;
    this.isRunning = true;
    while (
      next < UNKNOWN &&
      backlog.letsTimePass &&
      (next === this.wakesAt || queue.wouldBeFirst(next * this.ticksPerCycle, Rank.Start))
    ) {
      queue.now = next * this.ticksPerCycle;
      this.now = next;
      next = this.step();
    }
    this.isRunning = false;
    this.wakesAt = UNKNOWN;
    this.wakeAt(next);
  }

  /** Does the work of cycle `now`. Returns the next in which it knows that something may happen. */
  protected abstract step(): number;

  /** It is empty, and counting starts here. */
  protected abstract restart(): void;

  protected get mayFetch(): boolean {
    return this.nextRecord < this.scheduler.backlog.limit && this.fetchFrom <= this.now && !this.hasTooManyPrefetches;
  }

  protected get hasInstructionsLeft(): boolean {
    return this.nextRecord < this.scheduler.backlog.limit;
  }

  /** Takes in the next instruction. Its fetch is for the caller to start. */
  protected take(): Flight {
    const { operations, facts, lows, sizes, mask, limit } = this.scheduler.backlog;
    const flight = this.flights[this.taken++ % this.flights.length];
    const at = this.nextRecord & mask;
    flight.record = this.nextRecord;
    flight.hasFetch = operations[at] === Operation.Fetch;
    flight.end = flight.firstAccess = this.nextRecord + (flight.hasFetch ? 1 : 0);
    flight.reads = false;
    for (
      const last = Math.min(limit, flight.record + MOST_RECORDS_OF_INSTRUCTION);
      flight.end < last && operations[flight.end & mask] !== Operation.Fetch;
      flight.end++
    )
      flight.reads ||= operations[flight.end & mask] !== Operation.Write;
    for (let record = flight.record; record < flight.end; record++) this.claimLinesOf(record);
    this.nextRecord = flight.end;

    const others = flight.hasFetch ? facts[Facts.Width * at + Facts.Others] : 0;
    flight.sources = flight.hasFetch ? facts[Facts.Width * at + Facts.Sources] : 0;
    flight.destinations = others & 0xffff;
    flight.kind = kindIn(others);
    flight.isTaken = (others & Fact.Taken) !== 0;
    flight.followsMispredict = this.lastWasMispredicted;
    flight.isMispredicted = this.lastWasMispredicted =
      flight.kind >= Kind.Branch &&
      this.branches.mispredicts(lows[at], sizes[at], others, flight.end < limit ? lows[flight.end & mask] : undefined);
    if (flight.isMispredicted) this.fetchFrom = UNKNOWN;
    flight.fetchedAt = this.now;
    flight.fetch.end = this.now + 1;
    flight.completedAt = UNKNOWN;
    return flight;
  }

  protected start(access: Access, record: number, isForwarded = false): void {
    access.record = record;
    access.end = UNKNOWN;
    this.starting = access;
    this.scheduler.start(record, this, isForwarded);
    this.scheduler.backlog.noteStartOf(record);
    this.starting = null;
    if (access.end === UNKNOWN) this.underWay.push(access);
  }

  protected latencyOf({ kind }: Flight): number {
    return kind === Kind.Multiply ? this.spec.multiply : kind === Kind.Divide ? this.spec.divide : 1;
  }

  /** Notes that the cycles before this one have their causes. */
  protected countTo(cycle: number): void {
    const { ledger, origin } = this.scheduler;
    this.countedTo = cycle;
    if (ledger.elapsedByCore !== null) ledger.elapsedByCore[0] = cycle * this.ticksPerCycle - origin;
  }

  protected retire(flight: Flight): void {
    flight.retiredAt = this.now;
    this.scheduler.observer?.retired?.(flight);
  }

  private claimLinesOf(record: number): void {
    const { backlog, journal, causality } = this.scheduler;
    const length = backlog.lengths[record & backlog.mask];
    const from = (backlog.positions[record & backlog.mask] - journal.base) | 0;
    if (length !== PLAIN_HIT) causality.claimAll(journal.words, from, from + length, record);
  }

  private cycleOf(ticks: number): number {
    return Math.ceil(ticks / this.ticksPerCycle);
  }

  private wakeAt(wanted: number): void {
    const cycle = Math.max(wanted, this.now + 1);
    if (this.isRunning || cycle >= this.wakesAt) return;
    this.wakesAt = cycle;
    this.scheduler.queue.schedule(this, cycle * this.ticksPerCycle, Rank.Start);
  }
}

/** The earlier of two cycles, leaving out a `candidate` that has come already. */
export const sooner = (next: number, candidate: number, now: number): number =>
  candidate > now && candidate < next ? candidate : next;
