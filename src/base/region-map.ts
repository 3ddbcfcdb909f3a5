import { highHalf, lowHalf, type Region } from './address';

export const NO_REGION = -1;

/** Boundaries are kept in blocks of at most this many, so that adding one never moves them all. */
const BLOCK_LENGTH = 512;

interface Boundary {
  /** Unsigned halves of the first address of a stretch, which runs to the next boundary. */
  high: number;
  low: number;
  region: number;
}

/** The last of some sorted boundaries that is at or below an address. */
function search(boundaries: Boundary[], high: number, low: number): number {
  let [least, most] = [0, boundaries.length - 1];
  while (least < most) {
    const middle = (least + most + 1) >> 1;
    const boundary = boundaries[middle];
    if (boundary.high < high || (boundary.high === high && boundary.low <= low)) least = middle;
    else most = middle - 1;
  }
  return least;
}

const isBelow = (first: Boundary, second: Boundary) =>
  first.high < second.high || (first.high === second.high && first.low < second.low);

/** Finds the named region of an address. Where regions overlap, the one declared last wins. */
export class RegionMap {
  /** A region is an index into this. Ranges with one name are one region. */
  readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly blocks: Boundary[][] = [[{ high: 0, low: 0, region: NO_REGION }]];
  private readonly firstOfBlocks = [this.blocks[0][0]];

  /** The low halves of the first and last addresses, around the one last looked up, that are in the same region. */
  stretchFirst = 0;
  stretchLast = 0;
  /** The rest of that stretch. A high half of -1 stands for none. */
  private stretchHigh = -1;
  private stretchRegion = NO_REGION;

  add({ name, start, end }: Region): void {
    const region = this.indexes.get(name) ?? this.names.push(name) - 1;
    this.indexes.set(name, region);
    const [first, after] = [start, end].map((address) => ({
      high: highHalf(address) >>> 0,
      low: lowHalf(address) >>> 0,
      region,
    }));
    const reachesTop = after.high === 0 && after.low === 0;
    after.region = this.regionOf(after.high, after.low);

    const { blocks, firstOfBlocks } = this;
    const from = search(firstOfBlocks, first.high, first.low);
    const to = reachesTop ? blocks.length - 1 : search(firstOfBlocks, after.high, after.low);
    const before = blocks[from].slice(0, search(blocks[from], first.high, first.low) + 1);
    if (!isBelow(before[before.length - 1], first)) before.pop();
    const joined = reachesTop
      ? before.concat(first)
      : before.concat(first, after, blocks[to].slice(search(blocks[to], after.high, after.low) + 1));
    const half = joined.length >> 1;
    const replacements = joined.length > BLOCK_LENGTH ? [joined.slice(0, half), joined.slice(half)] : [joined];
    blocks.splice(from, to + 1 - from, ...replacements);
    firstOfBlocks.splice(from, to + 1 - from, ...replacements.map((block) => block[0]));
    this.stretchHigh = -1;
  }

  regionOf(high: number, low: number): number {
    const isKnown = high >>> 0 === this.stretchHigh && low >>> 0 >= this.stretchFirst && low >>> 0 <= this.stretchLast;
    if (!isKnown) this.find(high >>> 0, low >>> 0);
    return this.stretchRegion;
  }

  nameOf(high: number, low: number): string | undefined {
    const region = this.regionOf(high, low);
    return region === NO_REGION ? undefined : this.names[region];
  }

  private find(high: number, low: number): void {
    const { firstOfBlocks } = this;
    const blockIndex = search(firstOfBlocks, high, low);
    const block = this.blocks[blockIndex];
    const index = search(block, high, low);
    const next = block.at(index + 1) ?? firstOfBlocks.at(blockIndex + 1);
    this.stretchHigh = high;
    this.stretchFirst = block[index].high === high ? block[index].low : 0;
    this.stretchLast = next?.high === high ? next.low - 1 : 0xffffffff;
    this.stretchRegion = block[index].region;
  }
}
