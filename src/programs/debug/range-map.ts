/** The index of the last of the sorted numbers that is no more than `value`, or `first - 1`. */
export function floorIndex(sorted: ArrayLike<number>, value: number, first = 0, end = sorted.length): number {
  let least = first - 1;
  for (let most = end - 1; least < most;) {
    const middle = (least + most + 1) >> 1;
    if (sorted[middle] <= value) least = middle;
    else most = middle - 1;
  }
  return least;
}

/** Finds what covers an address. Where ranges overlap, the one that was added first holds. */
export class RangeMap<Value> {
  /** A start and an end for each value. */
  private readonly bounds: number[] = [];
  private readonly values: Value[] = [];
  private edges = new Float64Array();
  private recent = -1;
  private owners?: Int32Array;

  /** `bounds` has starts and ends in turn. */
  add(bounds: number[], value: Value): void {
    for (let at = 0; at < bounds.length; at += 2) {
      if (!(bounds[at] < bounds[at + 1])) continue;
      this.bounds.push(bounds[at], bounds[at + 1]);
      this.values.push(value);
    }
    this.owners = undefined;
  }

  at(address: number): Value | undefined {
    this.owners ??= this.paint();
    const { edges, recent } = this;
    // Addresses are mostly asked for in runs.
    const isRecent =
      recent >= 0 && recent + 1 < edges.length && edges[recent] <= address && address < edges[recent + 1];
    const edge = isRecent ? recent : (this.recent = floorIndex(edges, address));
    return edge < 0 || this.owners[edge] < 0 ? undefined : this.values[this.owners[edge]];
  }

  private paint(): Int32Array {
    const { bounds } = this;
    const edges = (this.edges = new Float64Array(bounds).sort());
    const owners = new Int32Array(edges.length).fill(-1);
    for (let range = this.values.length - 1; range >= 0; range--)
      owners.fill(range, floorIndex(edges, bounds[2 * range]), floorIndex(edges, bounds[2 * range + 1]));
    return owners;
  }
}
