import { Facts } from '../../trace/instruction-facts';
import { BATCH_CAPACITY, type RecordBatch } from '../../trace/records';

export const NO_RECORD = -1;
/** In place of a length: the record only hit in its first cache, once for each of its lines. */
export const PLAIN_HIT = -1;

/** How far ahead in the trace one core may run of the oldest record that has not started. */
const MOST_LEAD = 16_384;

/**
 * The records that have been simulated and have not started. Each lane starts its own in order. Time may pass only
 * while every record that could start is here, which makes the result the same however the trace is cut into slices.
 */
export class Backlog {
  readonly mask: number;
  /** By a record's number and `mask`. */
  readonly operations: Uint8Array;
  readonly cores: Uint8Array;
  readonly highs: Int32Array;
  readonly lows: Int32Array;
  readonly sizes: Int32Array;
  /** Where its operations are in the journal. */
  readonly positions: Int32Array;
  readonly lengths: Int32Array;
  /** For a pipeline: the `Facts` of each fetch. */
  readonly facts: Int32Array;
  /** How many have been added. */
  count = 0;
  /** The first that has not started. */
  oldest = 0;
  /** Records from here on are held back. */
  limit = 0;
  private isLimitFinal = false;
  readonly hasOneLane: boolean;
  private readonly lead: number;
  /** With several lanes: the records before `linked` are in a list for each. */
  private linked = 0;
  private readonly heads: Int32Array;
  private readonly tails: Int32Array;
  private readonly links: Int32Array;
  private readonly hasStarted: Uint8Array;

  constructor(
    private readonly scheduler: { admit(record: number): void },
    private readonly lanes: { wake(): void }[],
    laneCount: number,
    /** How far ahead of its oldest record a pipeline can look, or zero for lanes. */
    private readonly pipelineLead = 0,
  ) {
    this.hasOneLane = laneCount === 1 && pipelineLead === 0;
    const capacity = this.hasOneLane ? BATCH_CAPACITY : 2 * MOST_LEAD;
    this.lead = this.hasOneLane ? 1 : pipelineLead || MOST_LEAD;
    this.facts = new Int32Array(pipelineLead > 0 ? Facts.Width * capacity : 0);
    this.mask = capacity - 1;
    [this.operations, this.cores] = [0, 1].map(() => new Uint8Array(capacity));
    [this.highs, this.lows, this.sizes, this.positions, this.lengths] = [0, 1, 2, 3, 4].map(
      () => new Int32Array(capacity),
    );
    [this.heads, this.tails] = [0, 1].map(() => new Int32Array(laneCount).fill(NO_RECORD));
    this.links = new Int32Array(laneCount > 1 ? capacity : 0);
    this.hasStarted = new Uint8Array(this.hasOneLane ? 0 : capacity);
  }

  get letsTimePass(): boolean {
    return this.oldest + this.lead <= this.limit || this.isLimitFinal;
  }

  add(batch: RecordBatch, from: number, to: number): void {
    for (let start = from, end; start < to; this.count += end - start, start = end) {
      const at = this.count & this.mask;
      end = Math.min(to, start + this.mask + 1 - at);
      this.operations.set(batch.operations.subarray(start, end), at);
      this.cores.set(batch.cores.subarray(start, end), at);
      this.highs.set(batch.highs.subarray(start, end), at);
      this.lows.set(batch.lows.subarray(start, end), at);
      this.sizes.set(batch.sizes.subarray(start, end), at);
      if (this.pipelineLead > 0) this.addFacts(batch, start, end, at);
      this.lengths.fill(PLAIN_HIT, at, at + end - start);
    }
  }

  /** Lets the records before `limit` start. If it `isFinal`, no later one is waited for. */
  release(limit: number, isFinal: boolean): void {
    const wasEmpty = this.oldest === this.limit;
    this.limit = limit;
    this.isLimitFinal = isFinal;
    if (this.pipelineLead > 0) this.lanes[0].wake();
    else if (!this.hasOneLane) this.link();
    else if (wasEmpty) this.lanes[0].wake();
  }

  nextOf(lane: number): number {
    return !this.hasOneLane ? this.heads[lane] : this.oldest < this.limit ? this.oldest : NO_RECORD;
  }

  noteStart(lane: number): void {
    if (this.hasOneLane) this.oldest++;
    else this.unlink(lane);
  }

  /** A pipeline starts its records in any order. */
  noteStartOf(record: number): void {
    const { hasStarted, mask } = this;
    hasStarted[record & mask] = 1;
    while (hasStarted[this.oldest & mask] === 1) hasStarted[this.oldest++ & mask] = 0;
  }

  private addFacts({ instructionFacts }: RecordBatch, from: number, to: number, at: number): void {
    if (instructionFacts)
      this.facts.set(instructionFacts.subarray(Facts.Width * from, Facts.Width * to), Facts.Width * at);
  }

  private unlink(lane: number): void {
    const { hasStarted, mask } = this;
    const at = this.heads[lane] & mask;
    this.heads[lane] = this.links[at];
    hasStarted[at] = 1;
    while (this.oldest < this.linked && hasStarted[this.oldest & mask] === 1) this.oldest++;
    this.link();
  }

  private link(): void {
    const { heads, tails, links, mask } = this;
    while (this.linked < Math.min(this.limit, this.oldest + this.lead)) {
      const number = this.linked++;
      const lane = this.cores[number & mask];
      const wasIdle = heads[lane] === NO_RECORD;
      this.scheduler.admit(number);
      links[number & mask] = NO_RECORD;
      this.hasStarted[number & mask] = 0;
      if (wasIdle) heads[lane] = number;
      else links[tails[lane] & mask] = number;
      tails[lane] = number;
      if (wasIdle) this.lanes[lane].wake();
    }
  }
}
