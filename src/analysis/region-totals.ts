import { Outcome, outcomeOf } from '../engine/result';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';
import { NO_REGION, type RegionMap } from '../base/region-map';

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

  afterSlice({ batch, from, to, results, isWarmup }: Slice): WhenTimed | undefined {
    if (isWarmup || this.map.names.length === 0) return undefined;
    const regions = new Int32Array(to - from).fill(NO_REGION);
    for (let index = from; index < to; index++) {
      const outcome = outcomeOf(results.results[index]);
      const region = this.map.regionOf(batch.highs[index], batch.lows[index]);
      if (region === NO_REGION || outcome > Outcome.Inclusion) continue;
      this.totalOf(region).outcomes[outcome]++;
      regions[index - from] = region;
    }
    return ({ cycles }) => {
      for (let index = 0; index < regions.length; index++)
        if (regions[index] !== NO_REGION) this.totalOf(regions[index]).cycles += cycles[index];
    };
  }
}
