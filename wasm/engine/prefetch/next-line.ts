import { LineEnd, Trigger } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { advance, alignDown, offsetIn } from '../base/address';
import { CacheSpec } from '../cache/spec';
import { Demand, Prefetcher, PrefetchTarget } from './prefetcher';

export class NextLine extends Prefetcher {
  constructor(private readonly cache: CacheSpec) {
    super();
  }

  afterDemand(demand: Demand, target: PrefetchTarget): void {
    const settings = this.cache.prefetch;
    const trigger = settings.trigger;
    const isTriggered = trigger == Trigger.Always || demand.isMiss || (trigger == Trigger.Tagged && demand.isFirstUse);
    if (!isTriggered || demand.kind == Operation.Write) return;
    const line = this.cache.line;
    for (let ahead = settings.distance; ahead < settings.distance + settings.degree; ahead++) {
      const offset = (ahead as i64) * this.cache.subblock + offsetIn(demand.address, line);
      if (offset >= line && settings.lineEnd == LineEnd.Stop) return;
      target.intoWays(
        advance(alignDown(demand.address, line), settings.lineEnd == LineEnd.Wrap ? offset % line : offset),
      );
    }
  }
}
