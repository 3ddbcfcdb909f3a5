import { Operation } from '../trace/records';
import { Counter } from './counters';
import { EquippedCache } from './equipped-cache';
import type { RequestKind } from './level';
import { combine, Outcome, outcomeOf, type Result, resultOf } from './result';

/** A cache under `straddle: whole`: a request is one access and at most one miss, and goes down as it came. */
export class WholeRequestCache extends EquippedCache {
  /** The request under way. Its lines take the usual steps, but count and go down only once between them. */
  private readonly whole = { high: 0, low: 0, size: 0, hasMissed: false, hasFetched: false, goesDown: false };
  private isUnderWay = false;
  private hasVictimHit = false;
  private chance = 1;

  override request(kind: RequestKind, high: number, low: number, size: number): Result {
    const { whole } = this;
    whole.high = high;
    whole.low = low;
    whole.size = size;
    whole.hasMissed = whole.hasFetched = whole.goesDown = this.hasVictimHit = false;
    this.chance = 1;
    this.isUnderWay = true;
    const result = super.request(kind, high, low, size);
    this.isUnderWay = false;
    return this.conclude(kind, result);
  }

  private conclude(kind: RequestKind, result: Result): Result {
    const { high, low, size, hasFetched, goesDown } = this.whole;
    const isHit = outcomeOf(result) === Outcome.Hit;
    if (isHit) this.countHit(kind, this.setIndex.of(high, low), this.lines.find(high, low & ~(this.lineSize - 1)));
    if (this.hasVictimHit && !hasFetched) super.countVictimHit();
    if (this.hitChances !== null) super.countChance(this.chance);
    if (kind !== Operation.Write || !goesDown) return result;
    const server = super.passWrite(high, low, size);
    return isHit || this.writeAllocates ? result : combine(result, resultOf(Outcome.Hit, server), 0);
  }

  protected override countHit(kind: RequestKind, set: number, line: number): void {
    if (!this.isUnderWay) super.countHit(kind, set, line);
  }

  protected override countMiss(kind: RequestKind, set: number, line: number, cause: Outcome): void {
    if (!this.whole.hasMissed) super.countMiss(kind, set, line, cause);
    this.whole.hasMissed = true;
  }

  protected override countVictimHit(): void {
    this.hasVictimHit = true;
  }

  protected override countChance(chance: number): void {
    this.chance *= chance;
  }

  protected override overwrites(): boolean {
    const { high, low, size } = this.whole;
    return super.overwrites(high, low, size);
  }

  protected override fetch(kind: RequestKind, _high: number, low: number, size: number): Result {
    const { whole } = this;
    this.counters[Counter.BytesIn] += this.spanOf(low, size);
    if (whole.hasFetched) return resultOf(Outcome.Hit, this.index);
    whole.hasFetched = true;
    return this.readDown(kind, whole.high, whole.low, whole.size);
  }

  protected override passWrite(): number {
    this.whole.goesDown = true;
    return this.index;
  }
}
