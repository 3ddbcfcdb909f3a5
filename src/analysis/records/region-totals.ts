import type { Region } from '../../base/address';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, RegionMap } from '../../base/region-map';
import type { OwnerFinder } from '../../engine/analyses/owners';
import { Outcome, outcomeOf } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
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
export class RegionTotals implements RecordObserver, OwnerFinder {
  readonly map = new RegionMap();
  /** Of the listed records. */
  private outcomes: Float64Array = new Float64Array();
  private readonly tally: OwnerTally;

  constructor(simulator: Simulator) {
    this.tally = new OwnerTally(simulator.ownersBy(this), simulator.results);
  }

  get stretchFirst(): number {
    return this.map.stretchFirst;
  }

  get stretchLast(): number {
    return this.map.stretchLast;
  }

  ownerOf(high: number, low: number): number {
    return this.map.regionOf(high, low);
  }

  declare(region: Region): void {
    this.map.add(region);
    this.outcomes = withRoom(this.outcomes, OUTCOMES * this.map.names.length);
    this.tally.noteChange(this.map.names.length);
  }

  totalOf(region: number): RegionTotal {
    const outcomes = Array.from(this.outcomes.subarray(OUTCOMES * region, OUTCOMES * (region + 1)));
    const { plainData, plainFetches, ticks } = this.tally.totalOf(region);
    outcomes[Outcome.Hit] += plainData + plainFetches;
    return { outcomes, ticks };
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    if (slice.isWarmup || this.map.names.length === 0) return undefined;
    this.tally.owners.countByAddress(slice.from, slice.to);
    this.countListed(slice);
    return this.tally.awaitTime(slice);
  }

  private countListed({ batch: { operations }, results: { listed, listedCount, results, ticks } }: Slice): void {
    const { tally, outcomes } = this;
    const regions = tally.owners.ofRecords;
    for (let nth = 0; nth < listedCount; nth++) {
      const index = listed[nth];
      const region = regions[index];
      if (region === NO_REGION) continue;
      const outcome = outcomeOf(results[index]);
      const isServed = outcome <= Outcome.Inclusion;
      tally.takeBack(region, operations[index] === Operation.Fetch, isServed ? ticks[index] : 0);
      if (isServed) outcomes[OUTCOMES * region + outcome]++;
      else regions[index] = NO_REGION; // Its time is no region's either.
    }
  }
}
