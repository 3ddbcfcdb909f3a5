import { Outcome, outcomeOf } from '../engine/result';
import type { RecordObserver, Slice } from './record-observer';
import { NO_REGION, type RegionMap } from './region-map';

export interface RegionTotal {
  /** Records by `Outcome`, from `Hit` to `Inclusion`. */
  outcomes: number[];
  cycles: number;
}

/** Counts each record under the region that holds its first byte. */
export class RegionTotals implements RecordObserver {
  private readonly totals: (RegionTotal | undefined)[] = [];

  constructor(readonly map: RegionMap) {}

  totalOf(region: number): RegionTotal {
    return (this.totals[region] ??= { outcomes: new Array<number>(Outcome.Inclusion + 1).fill(0), cycles: 0 });
  }

  afterSlice({ batch, from, to, results, isWarmup }: Slice): void {
    if (isWarmup || this.map.names.length === 0) return;
    for (let index = from; index < to; index++) {
      const outcome = outcomeOf(results.results[index]);
      const region = this.map.regionOf(batch.highs[index], batch.lows[index]);
      if (region === NO_REGION || outcome > Outcome.Inclusion) continue;
      const total = this.totalOf(region);
      total.outcomes[outcome]++;
      total.cycles += results.cycles[index];
    }
  }
}
