import type { Snapshot } from '../../base/snapshot';
import type { PipelineSpec } from '../../engine/machine';
import { Kind } from '../../trace/instruction-facts';
import { PLAIN_HIT } from '../scheduler/record-queue';
import type { IssueContext } from '../scheduler/issue-policy';
import { Stall } from './causes';
import { type InFlightInstruction, UNKNOWN } from './instruction';
import { LoadStoreQueue } from './load-store-queue';
import { Pipeline, sooner } from './pipeline';

/** What a mispredict costs if the right fetch starts as soon as the branch has executed. */
export const LEAST_PENALTY = 3;
/** The cycles from the first fetch until an instruction can retire. */
const DEPTH = 4;
/** The front end holds this many cycles of fetches. */
export const FRONT_CYCLES = 8;

/** Fetch, decode, dispatch, issue, execute and retire, each `width` instructions wide. Only retiring is in order. */
export class OutOfOrder extends Pipeline {
  private readonly front: InFlightInstruction[] = [];
  private readonly reorderBuffer: InFlightInstruction[] = [];
  private readonly issueQueue: InFlightInstruction[] = [];
  /** Instructions that have issued, and have a read whose end is not known. */
  private readonly loading: InFlightInstruction[] = [];
  private readonly queue: LoadStoreQueue;
  private readonly lastWriters = Array<InFlightInstruction | null>(256).fill(null);
  private dividerFreeAt = 0;
  /** An instruction whose fetch was more than a plain hit. It holds up the next fetch. */
  private slowFetch: InFlightInstruction | null = null;
  private filledAt = DEPTH;
  /** Why the last cycle left slots empty. The cause holds until something moves. */
  private stall = Stall.Fill;

  constructor(context: IssueContext, spec: PipelineSpec) {
    super(context, spec, 2 * (spec.reorderBuffer + FRONT_CYCLES * spec.width) + 1);
    this.queue = new LoadStoreQueue(context.records, spec.loadStoreQueue);
  }

  override saveState(snapshot: Snapshot): void {
    const { dividerFreeAt, slowFetch, filledAt, stall } = this;
    super.saveState(snapshot);
    snapshot.fields(this, { dividerFreeAt, slowFetch, filledAt, stall });
    snapshot.lists(this.front, this.reorderBuffer, this.issueQueue, this.loading, this.lastWriters);
    snapshot.parts([this.queue]);
  }

  protected restart(): void {
    this.filledAt = this.countedTo + DEPTH;
    this.slowFetch = null;
  }

  protected step(): number {
    const { now, slots, spec } = this;
    if (!this.hasInstructionsLeft && this.front.length + this.reorderBuffer.length + this.queue.entries.length === 0)
      return UNKNOWN;
    slots[this.stall] += spec.width * (now - this.countedTo);
    this.collectLoads();
    const hasFreed = this.queue.release(now);
    const isDrained =
      !this.hasInstructionsLeft && this.front.length + this.reorderBuffer.length + this.queue.entries.length === 0;
    this.countTo(isDrained ? now : now + 1);
    if (isDrained) return UNKNOWN;

    const retired = this.retireOldest();
    const moved = this.issue() + this.dispatch() + this.fetch();
    this.stall = this.whyStalled();
    slots[Stall.None] += retired;
    slots[this.stall] += spec.width - retired;
    return hasFreed || retired + moved > 0 || now < this.filledAt ? now + 1 : this.nextChange();
  }

  private collectLoads(): void {
    const { loading } = this;
    let kept = 0;
    for (const instruction of loading) if (!this.completeLoad(instruction)) loading[kept++] = instruction;
    if (kept < loading.length) loading.length = kept;
  }

  private completeLoad(instruction: InFlightInstruction): boolean {
    let end = instruction.executedAt + 1;
    for (const entry of instruction.accesses) if (!entry.isStore) end = Math.max(end, entry.end);
    if (end === UNKNOWN) return false;
    this.complete(instruction, end);
    return true;
  }

  private complete(instruction: InFlightInstruction, end: number): void {
    instruction.completedAt = end;
    if (instruction.isMispredicted) this.fetchFrom = end + this.spec.mispredict - LEAST_PENALTY;
  }

  /** Stores go to the cache only now. Returns how many instructions it retired. */
  private retireOldest(): number {
    const { reorderBuffer, now } = this;
    let [count, instructions] = [0, 0];
    for (; count < this.spec.width && reorderBuffer.length > 0 && reorderBuffer[0].completedAt <= now; count++) {
      const instruction = reorderBuffer[0];
      reorderBuffer.shift();
      for (const entry of instruction.accesses) {
        entry.isRetired = true;
        if (entry.isStore) this.start(entry, entry.record);
      }
      for (let rest = instruction.destinations; rest !== 0; rest >>>= 8)
        if (this.lastWriters[rest & 255] === instruction) this.lastWriters[rest & 255] = null;
      this.retire(instruction);
      if (instruction.hasFetch) instructions++;
      else this.filledAt = now + 1;
    }
    return instructions;
  }

  /** Issues the oldest instructions that are ready. Returns how many. */
  private issue(): number {
    const { issueQueue } = this;
    let [issued, kept] = [0, 0];
    for (const instruction of issueQueue) {
      if (issued < this.spec.width && this.isReady(instruction)) {
        this.execute(instruction);
        issued++;
      } else {
        issueQueue[kept++] = instruction;
      }
    }
    if (issued > 0) issueQueue.length = kept;
    return issued;
  }

  private isReady({ producers, kind, reads, accesses }: InFlightInstruction): boolean {
    const { now } = this;
    while (producers.length > 0 && producers[producers.length - 1].completedAt <= now) producers.pop();
    if (producers.length > 0 || (kind === Kind.Divide && this.dividerFreeAt > now)) return false;
    for (let index = 0; reads && index < accesses.length; index++) {
      const store = this.queue.storeBefore(accesses[index]);
      if (store !== null && !store.isRetired && !(accesses[index].isCovered && store.instruction.completedAt <= now))
        return false;
    }
    return true;
  }

  private execute(instruction: InFlightInstruction): void {
    const { now } = this;
    instruction.executedAt = now;
    if (instruction.kind === Kind.Divide) this.dividerFreeAt = now + this.spec.divide;
    if (!instruction.reads) return this.complete(instruction, now + this.latencyOf(instruction));
    for (const entry of instruction.accesses) {
      if (entry.isStore) continue;
      const isForwarded = entry.isCovered && this.queue.storeBefore(entry) !== null;
      if (isForwarded) this.forwardedLoads++;
      this.start(entry, entry.record, isForwarded);
    }
    if (!this.completeLoad(instruction)) this.loading.push(instruction);
  }

  private dispatch(): number {
    const { front, reorderBuffer, issueQueue, spec, now } = this;
    let count = 0;
    for (; count < spec.width && front.length > 0 && front[0].fetch.end < now; count++) {
      const instruction = front[0];
      if (
        reorderBuffer.length === spec.reorderBuffer ||
        issueQueue.length === spec.issueQueue ||
        !this.queue.hasRoomFor(instruction)
      )
        break;
      front.shift();
      instruction.decodedAt = instruction.fetch.end;
      instruction.dispatchedAt = now;
      instruction.executedAt = UNKNOWN;
      if (instruction.accesses.length > 0) instruction.accesses.length = 0;
      for (let rest = instruction.sources; rest !== 0; rest >>>= 8) {
        const producer = this.lastWriters[rest & 255];
        if (producer !== null) instruction.producers.push(producer);
      }
      for (let rest = instruction.destinations; rest !== 0; rest >>>= 8)
        if ((rest & 255) !== 0) this.lastWriters[rest & 255] = instruction;
      this.queue.add(instruction);
      reorderBuffer.push(instruction);
      issueQueue.push(instruction);
    }
    return count;
  }

  /** Fetches up to the first taken branch. Hits are pipelined through the cache. Any slower fetch holds up the rest. */
  private fetch(): number {
    const { front, spec, now } = this;
    const { lengths, mask } = this.context.records;
    if (this.slowFetch !== null && this.slowFetch.fetch.end > now) return 0;
    this.slowFetch = null;
    let count = 0;
    while (count < spec.width && front.length < FRONT_CYCLES * spec.width && this.mayFetch) {
      const instruction = this.take();
      const isSlow = instruction.hasFetch && lengths[instruction.record & mask] !== PLAIN_HIT;
      front.push(instruction);
      count++;
      if (instruction.hasFetch) this.start(instruction.fetch, instruction.record);
      if (isSlow) this.slowFetch = instruction;
      if (isSlow || instruction.isTaken) break;
    }
    return count;
  }

  /** Empty slots go to whatever the oldest instruction is waiting for. */
  private whyStalled(): Stall {
    const { now } = this;
    const oldest = this.reorderBuffer.at(0) ?? this.front.at(0);
    if (now < this.filledAt) return Stall.Fill;
    if (!oldest) {
      if (!this.hasInstructionsLeft) return this.queue.entries.length > 0 ? Stall.Data : Stall.Fill;
      return this.fetchFrom > now ? Stall.Mispredict : Stall.Data;
    }
    const isInFront = this.reorderBuffer.length === 0;
    if (isInFront && oldest.fetch.end < now) return Stall.Data;
    if (!isInFront && (oldest.executedAt < now || now > oldest.dispatchedAt + 1))
      return oldest.reads ? Stall.Data : this.latencyOf(oldest) > 1 ? Stall.Arithmetic : Stall.Dependence;
    if (!isInFront && oldest.dispatchedAt > oldest.decodedAt + 1)
      return oldest.firstAccess < oldest.end ? Stall.Data : Stall.FullQueues;
    // It has not been held up since it was fetched, so it came late.
    return oldest.followsMispredict && oldest !== this.slowFetch ? Stall.Mispredict : Stall.Fetch;
  }

  private nextChange(): number {
    const { now, front, slowFetch } = this;
    let next = sooner(UNKNOWN, this.dividerFreeAt, now);
    if (this.hasInstructionsLeft) next = sooner(next, this.fetchFrom, now);
    if (slowFetch !== null) next = sooner(next, slowFetch.fetch.end, now);
    if (front.length > 0) next = sooner(next, front[0].fetch.end + 1, now);
    for (const instruction of this.reorderBuffer) next = sooner(next, instruction.completedAt, now);
    for (const entry of this.queue.entries) next = sooner(next, entry.end, now);
    return next;
  }
}
