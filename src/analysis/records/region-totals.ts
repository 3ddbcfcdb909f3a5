import type { Region } from '../../base/address';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, type RegionMap } from '../../base/region-map';
import { Outcome, outcomeOf, type Result } from '../../engine/result';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';
import { CycleTally } from './cycle-tally';

export interface RegionTotal {
  /** Records by `Outcome`, from `Hit` to `Inclusion`. */
  outcomes: number[];
  cycles: number;
}

const OUTCOMES = Outcome.Inclusion + 1;

/** Counts each record under the region that holds its first byte. */
export class RegionTotals implements RecordObserver {
  private outcomes: Float64Array = new Float64Array();
  private readonly cycles = new CycleTally();

  constructor(readonly map: RegionMap) {}

  declare(region: Region): void {
    this.map.add(region);
    this.outcomes = withRoom(this.outcomes, OUTCOMES * this.map.names.length);
    this.cycles.makeRoom(this.map.names.length);
  }

  totalOf(region: number): RegionTotal {
    return {
      outcomes: Array.from({ length: OUTCOMES }, (_, outcome) => this.outcomes.at(OUTCOMES * region + outcome) ?? 0),
      cycles: this.cycles.of(region),
    };
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    const { map } = this;
    if (slice.isWarmup || map.names.length === 0) return undefined;
    const { batch, from, to, results } = slice;
    const { owners, whenTimed } = this.cycles.open(slice);
    for (let index = from; index < to; index++) {
      const region = map.regionOf(batch.highs[index], batch.lows[index]);
      const isCounted = this.addRecord(region, results.results[index], results.cycles[index]);
      if (owners !== undefined) owners[index - from] = isCounted ? region : NO_REGION;
    }
    return whenTimed;
  }

  addRecord(region: number, result: Result, cycles: number): boolean {
    if (region === NO_REGION || outcomeOf(result) > Outcome.Inclusion) return false;
    this.outcomes[OUTCOMES * region + outcomeOf(result)]++;
    this.cycles.totals[region] += cycles;
    return true;
  }

  addHits(region: number, count: number, cyclesEach: number): void {
    if (region === NO_REGION) return;
    this.outcomes[OUTCOMES * region + Outcome.Hit] += count;
    this.cycles.totals[region] += count * cyclesEach;
  }
}
