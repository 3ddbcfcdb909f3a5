import { highHalf, lowHalf, type Region } from './address';

export const NO_REGION = -1;

/** Boundaries are kept in blocks of at most this many, so that adding one never moves them all. */
const BLOCK_LENGTH = 512;

const MEMO_PAGES = 256;
const PAGE_BITS = 12;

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

const pageOf = (low: number) => ((low >>> PAGE_BITS) ^ (low >>> 20)) & (MEMO_PAGES - 1);

const isBelow = (first: Boundary, second: Boundary) =>
  first.high < second.high || (first.high === second.high && first.low < second.low);

/** Finds the named region of an address. Where regions overlap, the one declared last wins. */
export class RegionMap {
  /** A region is an index into this. Ranges with one name are one region. */
  readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly blocks: Boundary[][] = [[{ high: 0, low: 0, region: NO_REGION }]];
  private readonly firstOfBlocks = [this.blocks[0][0]];

  /** By a hash of a page: the last stretch found in it, as its high half, first and last low halves, and region. */
  private readonly memo = new Int32Array(4 * MEMO_PAGES);
  private readonly memoAges = new Int32Array(MEMO_PAGES);
  private age = 1;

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
    this.age++;
  }

  regionOf(high: number, low: number): number {
    const { memo } = this;
    const page = pageOf(low);
    const at = 4 * page;
    const isKnown = this.memoAges[page] === this.age && memo[at] === (high | 0);
    if (!isKnown || (low - memo[at + 1]) >>> 0 > (memo[at + 2] - memo[at + 1]) >>> 0)
      this.find(high >>> 0, low >>> 0, page);
    return memo[at + 3];
  }

  nameOf(high: number, low: number): string | undefined {
    const region = this.regionOf(high, low);
    return region === NO_REGION ? undefined : this.names[region];
  }

  private find(high: number, low: number, page: number): void {
    const { memo, firstOfBlocks } = this;
    const blockIndex = search(firstOfBlocks, high, low);
    const block = this.blocks[blockIndex];
    const index = search(block, high, low);
    const next = block.at(index + 1) ?? firstOfBlocks.at(blockIndex + 1);
    this.memoAges[page] = this.age;
    memo[4 * page] = high;
    memo[4 * page + 1] = block[index].high === high ? block[index].low : 0;
    memo[4 * page + 2] = next?.high === high ? next.low - 1 : -1;
    memo[4 * page + 3] = block[index].region;
  }
}
