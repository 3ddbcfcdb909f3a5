import type { Snapshot } from '../../base/snapshot';
import type { PipelineSpec } from '../../engine/machine';
import { Fact, Facts, Kind, kindIn, MOST_RECORDS_OF_INSTRUCTION } from '../../trace/instruction-facts';
import { Operation } from '../../trace/records';
import { BranchUnit } from '../predictors/branch-unit';
import { Priority } from '../scheduler/event-queue';
import { type IssueContext, IssuePolicy } from '../scheduler/issue-policy';
import type { PipelineStatistics } from '../statistics';
import { STALL_NAMES } from './causes';
import { type Access, InFlightInstruction, UNKNOWN } from './instruction';

/**
 * An issue policy that takes the executed instructions in order, and moves them through its stages cycle by cycle.
 * It skips the cycles in which nothing can move. It starts the instructions' records, and is told when each ends.
 */
export abstract class Pipeline extends IssuePolicy {
  private readonly branches: BranchUnit;
  /** Issue slots by `Stall`. A cycle has `width` slots. */
  protected readonly slots = new Float64Array(STALL_NAMES.length);
  protected forwardedLoads = 0;
  /** The current cycle. */
  protected now = -1;
  /** Every cycle before this has been attributed to a cause. */
  protected countedTo = 0;
  /** No fetch starts before this. */
  protected fetchFrom = 0;
  private readonly ticksPerCycle: number;
  private readonly instructions: InFlightInstruction[];
  private taken = 0;
  private nextRecord = 0;
  private lastWasMispredicted = false;
  private starting: Access | null = null;
  private readonly pendingAccesses: Access[] = [];
  private isRunning = false;
  private wakesAt = UNKNOWN;

  /** An instruction's object is not used again until `capacity` more have been taken in. */
  constructor(
    protected readonly context: IssueContext,
    protected readonly spec: PipelineSpec,
    capacity: number,
  ) {
    super();
    this.branches = new BranchUnit(spec);
    this.ticksPerCycle = context.ledger.timeBase.ticksPerCycle;
    this.instructions = Array.from({ length: capacity }, () => new InFlightInstruction());
  }

  get idleAt(): number {
    return this.countedTo * this.ticksPerCycle;
  }

  resetCounts(): void {
    this.slots.fill(0);
    this.branches.resetCounts();
    this.forwardedLoads = 0;
    this.countedTo = this.context.queue.now / this.ticksPerCycle;
    this.now = this.countedTo - 1;
    this.fetchFrom = 0;
    this.lastWasMispredicted = false;
    this.restart();
  }

  statistics(): PipelineStatistics {
    return { slots: [...this.slots], branches: this.branches.statistics(), forwardedLoads: this.forwardedLoads };
  }

  wake(): void {
    this.wakeAt(this.cycleOf(this.context.queue.now));
  }

  noteEnd(record: number, end: number): void {
    const { starting, pendingAccesses } = this;
    const access =
      starting?.record === record
        ? starting
        : pendingAccesses.splice(
            pendingAccesses.findIndex((each) => each.record === record),
            1,
          )[0];
    access.end = Math.max(this.cycleOf(end), this.now + (access === starting ? 1 : 0));
    if (access !== starting) this.wakeAt(access.end);
  }

  run(): void {
    const { queue, records } = this.context;
    let next = this.wakesAt;
    this.isRunning = true;
    while (
      next < UNKNOWN &&
      records.letsTimePass &&
      (next === this.wakesAt || queue.wouldBeFirst(next * this.ticksPerCycle, Priority.Start))
    ) {
      queue.now = next * this.ticksPerCycle;
      this.now = next;
      next = this.step();
    }
    this.isRunning = false;
    this.wakesAt = UNKNOWN;
    this.wakeAt(next);
  }

  override saveState(snapshot: Snapshot): void {
    const { forwardedLoads, now, countedTo, fetchFrom, taken, nextRecord } = this;
    const { lastWasMispredicted, starting, isRunning, wakesAt } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { forwardedLoads, now, countedTo, fetchFrom, taken, nextRecord });
    snapshot.fields(this, { lastWasMispredicted, starting, isRunning, wakesAt });
    snapshot.arrays(this.slots);
    snapshot.lists(this.pendingAccesses);
    snapshot.parts([this.branches, ...this.instructions]);
  }

  /** Does the work of cycle `now`. Returns the next cycle in which something is known to be possible. */
  protected abstract step(): number;

  /** Counting starts in this cycle. The pipeline is empty. */
  protected abstract restart(): void;

  protected get mayFetch(): boolean {
    return this.nextRecord < this.context.records.limit && this.fetchFrom <= this.now && !this.hasTooManyPrefetches;
  }

  protected get hasInstructionsLeft(): boolean {
    return this.nextRecord < this.context.records.limit;
  }

  /** Takes in the next instruction. The caller starts its fetch. */
  protected take(): InFlightInstruction {
    const { operations, facts, lows, sizes, mask, limit } = this.context.records;
    const instruction = this.instructions[this.taken++ % this.instructions.length];
    const at = this.nextRecord & mask;
    instruction.record = this.nextRecord;
    instruction.hasFetch = operations[at] === Operation.Fetch;
    instruction.end = instruction.firstAccess = this.nextRecord + (instruction.hasFetch ? 1 : 0);
    instruction.reads = false;
    for (
      const last = Math.min(limit, instruction.record + MOST_RECORDS_OF_INSTRUCTION);
      instruction.end < last && operations[instruction.end & mask] !== Operation.Fetch;
      instruction.end++
    )
      instruction.reads ||= operations[instruction.end & mask] !== Operation.Write;
    for (let record = instruction.record; record < instruction.end; record++) this.context.reserveLinesOf(record);
    this.nextRecord = instruction.end;

    const others = instruction.hasFetch ? facts[Facts.Width * at + Facts.Others] : 0;
    instruction.sources = instruction.hasFetch ? facts[Facts.Width * at + Facts.Sources] : 0;
    instruction.destinations = others & 0xffff;
    instruction.kind = kindIn(others);
    instruction.isTaken = (others & Fact.Taken) !== 0;
    instruction.followsMispredict = this.lastWasMispredicted;
    instruction.isMispredicted = this.lastWasMispredicted =
      instruction.kind >= Kind.Branch &&
      this.branches.mispredicts(
        lows[at],
        sizes[at],
        others,
        instruction.end < limit ? lows[instruction.end & mask] : undefined,
      );
    if (instruction.isMispredicted) this.fetchFrom = UNKNOWN;
    instruction.fetchedAt = this.now;
    instruction.fetch.end = this.now + 1;
    instruction.completedAt = UNKNOWN;
    return instruction;
  }

  protected start(access: Access, record: number, isForwarded = false): void {
    access.record = record;
    access.end = UNKNOWN;
    this.starting = access;
    this.context.start(record, this, isForwarded);
    this.context.records.noteStartOf(record);
    this.starting = null;
    if (access.end === UNKNOWN) this.pendingAccesses.push(access);
  }

  protected latencyOf({ kind }: InFlightInstruction): number {
    return kind === Kind.Multiply ? this.spec.multiply : kind === Kind.Divide ? this.spec.divide : 1;
  }

  /** Notes that every cycle before `cycle` has been attributed to a cause. */
  protected countTo(cycle: number): void {
    const { ledger, origin } = this.context;
    this.countedTo = cycle;
    if (ledger.elapsedByCore !== null) ledger.elapsedByCore[0] = cycle * this.ticksPerCycle - origin;
  }

  protected retire(instruction: InFlightInstruction): void {
    instruction.retiredAt = this.now;
    this.context.observer?.retired?.(instruction);
  }

  private cycleOf(ticks: number): number {
    return Math.ceil(ticks / this.ticksPerCycle);
  }

  private wakeAt(wanted: number): void {
    const cycle = Math.max(wanted, this.now + 1);
    if (this.isRunning || cycle >= this.wakesAt) return;
    this.wakesAt = cycle;
    this.context.queue.schedule(this, cycle * this.ticksPerCycle, Priority.Start);
  }
}

/** The earlier of two cycles, where a `candidate` that is not after `now` does not count. */
export const sooner = (next: number, candidate: number, now: number): number =>
  candidate > now && candidate < next ? candidate : next;
