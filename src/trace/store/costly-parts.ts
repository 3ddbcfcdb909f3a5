// Lay a run out by its cost, not by its length. Parts that are evenly spread on that axis fall in each phase as often
// as it deserves, and their number need only grow with the logarithm of the run's cost.
import { bestOf } from '../../base/arithmetic';
import { sum } from '../../base/words';
import type { RecordBatch } from '../records';
import { PackedTrace } from './packed-trace';

const PARTS = 4;
/** A rate of cost is cheap if all the batches up to about that rate have less than this share of the run's cost. */
const CHEAP_SHARE = 1 / (4 * PARTS);
/** Rates of cost are told apart by their power of two, from 2^-16 for each record. */
const RATE_CLASSES = 48;
const classOf = (rate: number) => Math.max(0, Math.min(RATE_CLASSES - 1, Math.floor(Math.log2(rate)) + 16));

export interface BatchCost {
  misses: number;
  ticksLost: number;
}

export interface StoredParts {
  /** In the order of the run. Parts that adjoin are joined. */
  parts: PackedTrace[];
  isWhole: boolean;
  shareOfRecords: number;
  shareOfMisses: number;
}

interface Part {
  trace: PackedTrace;
  firstRecord: number;
  misses: number;
  /** The run's cost up to its start, and up to its end. */
  from: number;
  to: number;
  /** The sum of each batch's rate times its cost, so that idle batches between bursts do not thin the rate. */
  weightedRates: number;
}

/** Keeps a few stretches of a run, where its misses are. It holds at most one part more than `mostRecords`. */
export class CostlyParts {
  private readonly parts: Part[] = [];
  /** The last of `parts`, while it takes batches. */
  private open: Part | undefined;
  private readonly costByRate = new Float64Array(RATE_CLASSES);
  private records = 0;
  private misses = 0;
  private cost = 0;
  private costAtLastCopy = 0;

  constructor(private readonly mostRecords: number) {}

  /** `prepare` is called just before the batch is copied, which most are not. */
  offer(batch: RecordBatch, { misses, ticksLost }: BatchCost, prepare?: (startsPart: boolean) => void): void {
    // A clock that times records later gives no ticks yet.
    const cost = Math.max(0, ticksLost) + misses;
    const rate = cost / Math.max(1, batch.count);
    const [firstRecord, from] = [this.records, this.cost];
    this.records += batch.count;
    this.misses += misses;
    this.cost += cost;
    this.costByRate[classOf(rate)] += cost;

    if (this.open && this.open.trace.recordCount + batch.count > this.mostRecords / PARTS) this.close();
    if (!this.open && this.records > this.mostRecords && !this.isWorthStarting(rate)) return;
    prepare?.(!this.open);
    if (!this.open) {
      this.open = { trace: new PackedTrace(), firstRecord, misses: 0, from, to: from, weightedRates: 0 };
      this.parts.push(this.open);
    }
    this.open.trace.add(batch);
    this.open.misses += misses;
    this.open.weightedRates += rate * cost;
    this.open.to = this.costAtLastCopy = this.cost;
  }

  finish(): StoredParts {
    this.close();
    const costly = this.parts.filter((part) => !this.isCheapPart(part));
    const kept = this.keptRecords === this.records || costly.length === 0 ? this.parts : costly;
    const records = sum(kept.map(({ trace }) => trace.recordCount));
    const isWhole = records === this.records;
    return {
      parts: stretchesOf(kept).map((stretch) => joined(stretch.map(({ trace }) => trace))),
      isWhole,
      shareOfRecords: isWhole ? 1 : records / this.records,
      shareOfMisses: this.misses === 0 ? 1 : sum(kept.map(({ misses }) => misses)) / this.misses,
    };
  }

  private get keptRecords(): number {
    return sum(this.parts.map(({ trace }) => trace.recordCount));
  }

  private isWorthStarting(rate: number): boolean {
    if (rate === 0 || this.isCheap(rate)) return false;
    const isDue = this.cost - this.costAtLastCopy >= this.cost / (PARTS + 1);
    return isDue || this.parts.some((part) => this.isCheapPart(part));
  }

  private isCheap(rate: number): boolean {
    let cost = 0;
    for (let index = Math.min(RATE_CLASSES - 1, classOf(rate) + 1); index >= 0; index--) cost += this.costByRate[index];
    return cost < CHEAP_SHARE * this.cost;
  }

  private isCheapPart({ from, to, weightedRates }: Part): boolean {
    return this.isCheap(to === from ? 0 : weightedRates / (to - from));
  }

  private close(): void {
    const { parts } = this;
    this.open = undefined;
    while (parts.length > 1 && this.keptRecords > this.mostRecords) parts.splice(this.leastNeeded(), 1);
  }

  /** A cheap part, or else the one that leaves the least cost between its neighbours. The newest has only one yet. */
  private leastNeeded(): number {
    const { parts } = this;
    const cheap = parts.findIndex((part) => this.isCheapPart(part));
    if (cheap >= 0) return cheap;
    // No part lies before the first gap to stand for half of it, so it counts double.
    const gapWithout = (index: number) =>
      index === 0 ? 2 * parts[1].from : parts[index + 1].from - parts[index - 1].to;
    return bestOf(parts.slice(0, -1).keys(), (index) => -gapWithout(index)) ?? 0;
  }
}

/** A run with no batch has one that is empty. */
function stretchesOf(parts: Part[]): Part[][] {
  const stretches: Part[][] = [[]];
  let end = parts.at(0)?.firstRecord;
  for (const part of parts) {
    if (part.firstRecord === end) stretches[stretches.length - 1].push(part);
    else stretches.push([part]);
    end = part.firstRecord + part.trace.recordCount;
  }
  return stretches;
}

/** One after another, with no record copied. */
export function joined(traces: PackedTrace[]): PackedTrace {
  const all = new PackedTrace();
  for (const { batches, byteLength } of traces) {
    for (const batch of batches) {
      all.batches.push({ ...batch, firstRecord: all.recordCount });
      all.recordCount += batch.count;
    }
    all.byteLength += byteLength;
  }
  return all;
}
