import { highHalf, lowHalf, type Region } from '../base/address';

export const NO_REGION = -1;

interface Boundary {
  /** Unsigned halves of the first address of a stretch, which runs to the next boundary. */
  high: number;
  low: number;
  region: number;
}

/** Finds the named region of an address. Where regions overlap, the one declared last wins. */
export class RegionMap {
  /** A region is an index into this. Ranges with one name are one region. */
  readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly boundaries: Boundary[] = [{ high: 0, low: 0, region: NO_REGION }];

  add({ name, start, end }: Region): void {
    const region = this.indexes.get(name) ?? this.names.push(name) - 1;
    this.indexes.set(name, region);
    const [first, after] = [start, end].map((address) => ({
      high: highHalf(address) >>> 0,
      low: lowHalf(address) >>> 0,
    }));
    const reachesTop = after.high === 0 && after.low === 0;
    const resumed = reachesTop ? [] : [{ ...after, region: this.regionOf(after.high, after.low) }];
    const atStart = this.search(first.high, first.low);
    const startsOnBoundary = this.boundaries[atStart].high === first.high && this.boundaries[atStart].low === first.low;
    const from = startsOnBoundary ? atStart : atStart + 1;
    const to = reachesTop ? this.boundaries.length : this.search(after.high, after.low) + 1;
    this.boundaries.splice(from, to - from, { ...first, region }, ...resumed);
  }

  regionOf(high: number, low: number): number {
    return this.boundaries[this.search(high >>> 0, low >>> 0)].region;
  }

  nameOf(high: number, low: number): string | undefined {
    const region = this.regionOf(high, low);
    return region === NO_REGION ? undefined : this.names[region];
  }

  /** The last boundary at or below an address. */
  private search(high: number, low: number): number {
    const { boundaries } = this;
    let [least, most] = [0, boundaries.length - 1];
    while (least < most) {
      const middle = (least + most + 1) >> 1;
      const boundary = boundaries[middle];
      if (boundary.high < high || (boundary.high === high && boundary.low <= low)) least = middle;
      else most = middle - 1;
    }
    return least;
  }
}
