import { highAfter } from '../base/address';
import { Operation } from '../trace/records';
import { Cache } from './cache';
import { NO_SLOT } from './contents';
import { Counter } from './counters';
import type { RequestKind } from './level';
import { combine, Outcome, outcomeOf, type Result, resultOf, serverOf } from './result';

/** A cache under `straddle: whole`: a request is one access and at most one miss, and goes down as it came. */
export class WholeRequestCache extends Cache {
  override request(kind: RequestKind, high: number, low: number, size: number): Result {
    const { lineSize, contents } = this;
    const isWrite = kind === Operation.Write;
    const allocates = !isWrite || this.writeAllocates;
    const start = low & ~(lineSize - 1);
    const end = low - start + size;
    const fetches = !isWrite || this.fetchesBeforeFullWrite || low !== start || size % lineSize !== 0;

    this.hot?.replay();
    let result = resultOf(Outcome.Hit, this.index);
    for (let offset = 0, piece = 0; offset < end; offset += lineSize, piece++) {
      const lineHigh = highAfter(high, start, offset);
      const lineLow = (start + offset) | 0;
      const line = this.lines.findOrAdd(lineHigh, lineLow);
      const set = this.setIndex.of(lineHigh, lineLow);
      const wasInShadow = this.shadow?.lookUp(line, allocates) ?? false;
      let slot = contents.slotOf(line);
      if (slot !== NO_SLOT) {
        this.policy.onHit?.(set, slot - set * this.ways);
      } else {
        const cause = this.classifier.classify(line, wasInShadow);
        const isFirstMiss = outcomeOf(result) === Outcome.Hit;
        if (isFirstMiss) this.countMiss(kind, set, line, cause);
        result = combine(result, resultOf(cause, this.index), piece);
        if (!allocates) continue;
        if (this.evictsBeforeFetch) this.makeRoom(set);
        if (fetches) this.counters[Counter.BytesIn] += lineSize;
        if (fetches && isFirstMiss) result = withServer(result, serverOf(this.readDown(kind, high, low, size)));
        const victim = this.install(line, set);
        if (victim !== 0) this.sendVictim(victim);
        slot = contents.slotOf(line);
      }
      if (isWrite && !this.writesThrough) contents.dirty[slot] = 1;
      this.remember(lineHigh, lineLow, set, slot);
    }
    if (!allocates) this.hot?.interrupt();

    const isHit = outcomeOf(result) === Outcome.Hit;
    if (isHit) this.countHit(kind, this.setIndex.of(high, low), this.lines.find(high, start));
    if (!isHit && !allocates) return withServer(result, this.writeDown(high, low, size));
    if (isWrite && this.writesThrough) this.writeDown(high, low, size);
    return result;
  }
}

function withServer(result: Result, server: number): Result {
  return combine(result, resultOf(Outcome.Hit, server), 0);
}
