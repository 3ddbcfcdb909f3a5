import type { Region } from '../../base/address';
import { RegionMap } from '../../base/region-map';
import type { OwnerFinder, Owners } from '../../engine/analyses/owners';
import { Outcome } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

export interface RegionTotal {
  /** Records by `Outcome`, from `Hit` to `Inclusion`. */
  outcomes: number[];
  ticks: number;
}

/** Counts each record under the region that holds its first byte. */
export class RegionTotals implements RecordObserver, OwnerFinder {
  readonly map = new RegionMap();
  private readonly owners: Owners;

  constructor(simulator: Simulator) {
    this.owners = simulator.ownersBy(this);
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
    this.owners.noteChange(this.map.names.length);
  }

  /** By region. */
  get totals(): RegionTotal[] {
    return this.owners.totals().map(({ data, fetches, ticks }) => {
      return { outcomes: data.slice(0, Outcome.Skipped).map((count, outcome) => count + fetches[outcome]), ticks };
    });
  }

  afterSlice({ from, to, isWarmup, isTimedLater }: Slice): WhenTimed | undefined {
    const { owners } = this;
    if (isWarmup || this.map.names.length === 0) return undefined;
    owners.countByAddress(from, to);
    owners.countListed(true);
    return isTimedLater ? owners.awaitTicks(from, to) : undefined;
  }
}
