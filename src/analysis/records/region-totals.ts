import type { Region } from '../../base/address';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, RegionMap } from '../../base/region-map';
import type { SliceResults } from '../../engine/events/slice-results';
import { Outcome, outcomeOf } from '../../engine/result';
import { Operation } from '../../trace/records';
import { OwnerTally } from './owner-tally';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

export interface RegionTotal {
  /** Records by `Outcome`, from `Hit` to `Inclusion`. */
  outcomes: number[];
  ticks: number;
}

const OUTCOMES = Outcome.Inclusion + 1;

/** Counts each record under the region that holds its first byte. */
export class RegionTotals implements RecordObserver {
  readonly map = new RegionMap();
  /** Of the listed records. */
  private outcomes: Float64Array = new Float64Array();
  private readonly tally: OwnerTally;

  constructor(results: SliceResults) {
    this.tally = new OwnerTally(results);
  }

  declare(region: Region): void {
    this.map.add(region);
    this.outcomes = withRoom(this.outcomes, OUTCOMES * this.map.names.length);
    this.tally.makeRoom(this.map.names.length);
  }

  totalOf(region: number): RegionTotal {
    const outcomes = Array.from(this.outcomes.subarray(OUTCOMES * region, OUTCOMES * (region + 1)));
    const { data, fetches } = this.tally.plainHitsOf(region);
    outcomes[Outcome.Hit] += data + fetches;
    return { outcomes, ticks: this.tally.ticksOf(region) };
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    if (slice.isWarmup || this.map.names.length === 0) return undefined;
    this.countAsPlain(slice);
    this.countListed(slice);
    return this.tally.awaitTime(slice);
  }

  private countAsPlain({ batch: { operations, highs, lows }, from, to }: Slice): void {
    const { map, tally } = this;
    for (let index = from; index < to; index++)
      tally.countAsPlain(index, map.regionOf(highs[index], lows[index]), operations[index] === Operation.Fetch);
  }

  private countListed(slice: Slice): void {
    const { listed, listedCount, results } = slice.results;
    for (let nth = 0; nth < listedCount; nth++) {
      const outcome = outcomeOf(results[listed[nth]]);
      const region = this.tally.takeBack(slice, listed[nth], outcome <= Outcome.Inclusion);
      if (region !== NO_REGION) this.outcomes[OUTCOMES * region + outcome]++;
    }
  }
}
