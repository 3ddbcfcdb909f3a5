import type { Snapshot } from '../../base/snapshot';
import type { PipelineSpec } from '../../engine/machine';
import type { IssueContext } from '../scheduler/issue-policy';
import { Stall } from './causes';
import { Access, type InFlightInstruction, UNKNOWN } from './instruction';
import { Pipeline, sooner } from './pipeline';

/** What a mispredict costs if the right fetch starts as soon as the branch has executed. */
const NATURAL_PENALTY = 2;
const CAPACITY = 8;

/** Fetch, decode, execute, memory and write-back, each with room for one instruction. A sixth stage comes before fetch. */
export class InOrder extends Pipeline {
  private fetching: InFlightInstruction | null = null;
  private decoding: InFlightInstruction | null = null;
  private executing: InFlightInstruction | null = null;
  private accessing: InFlightInstruction | null = null;
  private readonly access = new Access();
  /** The next record of the instruction in the memory stage. */
  private nextAccess = 0;
  /** By register: the first cycle in which a reader can execute. */
  private readonly readyAt = new Float64Array(256);
  /** By register: whether its last writer is a load, and that writer's record. */
  private readonly isLoaded = new Uint8Array(256);
  private readonly lastWriters = new Float64Array(256);
  /** Cycles for which the instruction in each of the last three stages waited for an operand, and why. */
  private readonly operandWaits = new Float64Array(CAPACITY);
  private readonly operandCauses = new Uint8Array(CAPACITY);
  private entered = 0;
  private left = 0;
  /** When the execute stage was last vacated. */
  private freedAt = 0;
  private isFirst = true;

  /** With `fetchesFirst`, a fetch starts ahead of an access in the same cycle, and so wins a free arbiter. */
  constructor(
    context: IssueContext,
    spec: PipelineSpec,
    private readonly fetchesFirst: boolean,
  ) {
    super(context, spec, CAPACITY);
  }

  override saveState(snapshot: Snapshot): void {
    const { fetching, decoding, executing, accessing, nextAccess, entered, left, freedAt, isFirst } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { fetching, decoding, executing, accessing, nextAccess, entered, left, freedAt, isFirst });
    snapshot.arrays(this.readyAt, this.isLoaded, this.lastWriters, this.operandWaits, this.operandCauses);
    snapshot.parts([this.access]);
  }

  protected restart(): void {
    this.isFirst = true;
    this.readyAt.fill(0);
    this.fetchFrom = this.countedTo + this.spec.stages - 5;
  }

  protected step(): number {
    const { now, access } = this;
    let hasMoved = false;
    if (this.accessing && access.end <= now && this.nextAccess === this.accessing.end) {
      this.writeBack(this.accessing);
      this.accessing = null;
    }
    const { executing } = this;
    if (executing && !this.accessing && executing.executedAt + this.latencyOf(executing) <= now) {
      executing.completedAt = this.freedAt = now;
      this.nextAccess = executing.firstAccess;
      access.end = executing.firstAccess < executing.end ? now : now + 1;
      this.accessing = executing;
      this.executing = null;
      hasMoved = true;
    }
    if (this.decoding && !this.executing && this.operandsAt(this.decoding) <= now) {
      this.execute((this.executing = this.decoding));
      this.decoding = null;
      hasMoved = true;
    }
    if (this.fetching && !this.decoding && this.fetching.fetch.end <= now) {
      this.fetching.decodedAt = now;
      this.decoding = this.fetching;
      this.fetching = null;
      hasMoved = true;
    }
    if (!this.fetchesFirst) this.startAccess();
    if (!this.fetching && this.mayFetch) {
      const instruction = (this.fetching = this.take());
      if (instruction.hasFetch) this.start(instruction.fetch, instruction.record);
    }
    if (this.fetchesFirst) this.startAccess();
    return hasMoved ? now + 1 : this.nextChange();
  }

  private startAccess(): void {
    if (this.accessing && this.access.end <= this.now && this.nextAccess < this.accessing.end)
      this.start(this.access, this.nextAccess++);
  }

  private nextChange(): number {
    const { now, fetching, decoding, executing, accessing } = this;
    let next = sooner(
      UNKNOWN,
      fetching ? fetching.fetch.end : this.hasInstructionsLeft ? this.fetchFrom : UNKNOWN,
      now,
    );
    if (decoding) next = sooner(next, this.operandsAt(decoding), now);
    if (executing) next = sooner(next, executing.executedAt + this.latencyOf(executing), now);
    return accessing ? sooner(next, this.access.end, now) : next;
  }

  private operandsAt({ sources }: InFlightInstruction): number {
    let time = 0;
    for (let rest = sources; rest !== 0; rest >>>= 8) time = Math.max(time, this.readyAt[rest & 255]);
    return time;
  }

  private execute(instruction: InFlightInstruction): void {
    const { now, spec } = this;
    const end = now + this.latencyOf(instruction);
    const place = this.entered++ % CAPACITY;
    this.operandWaits[place] = now - Math.max(instruction.decodedAt + 1, this.freedAt);
    this.operandCauses[place] = Stall.Dependence;
    for (let rest = instruction.sources; rest !== 0; rest >>>= 8)
      if (this.readyAt[rest & 255] === now && this.isLoaded[rest & 255] === 1)
        this.operandCauses[place] = Stall.LoadUse;
    instruction.executedAt = now;
    for (let rest = instruction.destinations; rest !== 0; rest >>>= 8) {
      if ((rest & 255) === 0) continue;
      this.readyAt[rest & 255] = spec.forwarding && !instruction.reads ? end : UNKNOWN;
      this.isLoaded[rest & 255] = Number(instruction.reads);
      this.lastWriters[rest & 255] = instruction.record;
    }
    if (instruction.isMispredicted) this.fetchFrom = end + spec.mispredict - NATURAL_PENALTY;
  }

  private writeBack(instruction: InFlightInstruction): void {
    const { now } = this;
    // Without forwarding, a register is written in the first half of this cycle and read in the second.
    for (let rest = instruction.destinations; rest !== 0; rest >>>= 8)
      if (this.readyAt[rest & 255] === UNKNOWN && this.lastWriters[rest & 255] === instruction.record)
        this.readyAt[rest & 255] = this.spec.forwarding ? now : now + 1;
    this.countCycles(instruction);
    this.retire(instruction);
  }

  /** Attributes the cycles since the last retirement to this instruction's own delays, from the last stage back. */
  private countCycles(instruction: InFlightInstruction): void {
    const place = this.left++ % CAPACITY;
    let gap = this.now - this.countedTo;
    if (this.isFirst) gap = this.spend(gap, Stall.Fill, this.spec.stages - 1);
    gap = this.spend(gap, Stall.Data, this.now - instruction.completedAt - 1);
    gap = this.spend(gap, Stall.Arithmetic, this.latencyOf(instruction) - 1);
    gap = this.spend(gap, this.operandCauses[place], this.operandWaits[place]);
    gap = this.spend(gap, Stall.Fetch, instruction.fetch.end - instruction.fetchedAt - 1);
    this.slots[instruction.followsMispredict ? Stall.Mispredict : Stall.Data] += gap;
    this.slots[instruction.hasFetch ? Stall.None : Stall.Data]++;
    this.isFirst = false;
    this.countTo(this.now + 1);
  }

  /** Returns what is left of the gap. */
  private spend(gap: number, stall: Stall, most: number): number {
    const cycles = Math.min(gap, most);
    this.slots[stall] += cycles;
    return gap - cycles;
  }
}
