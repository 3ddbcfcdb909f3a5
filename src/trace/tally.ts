import { NO_REGION, RegionMap } from '../base/region-map';

/** How often each instruction and each region's data come up in one batch of a program, so that hits need no pass of their own. */
export interface Tally {
  /** For each instruction: its address, its runs, and its accesses. */
  instructions: number[];
  /** For each region: its index among those declared, and its reads and writes. */
  regions: number[];
}

export class Tallier {
  readonly regions = new RegionMap();
  private readonly runs: Int32Array;
  private readonly seen: number[] = [];
  private accesses = new Int32Array();

  constructor(words: number) {
    this.runs = new Int32Array(words);
  }

  noteRun(word: number): void {
    if (this.runs[word]++ === 0) this.seen.push(word);
  }

  noteAccess(address: number): void {
    const region = this.regions.regionOf(0, address);
    if (region >= this.accesses.length)
      this.accesses = Int32Array.from(this.regions.names, (_, each) => this.accesses.at(each) ?? 0);
    if (region !== NO_REGION) this.accesses[region]++;
  }

  /** Starts afresh. */
  take(textStart: number, hasAccess: (word: number) => boolean): Tally {
    const { runs, accesses } = this;
    const tally: Tally = { instructions: [], regions: [] };
    for (const word of this.seen.splice(0)) {
      tally.instructions.push((textStart + 4 * word) | 0, runs[word], hasAccess(word) ? runs[word] : 0);
      runs[word] = 0;
    }
    accesses.forEach((count, region) => count > 0 && tally.regions.push(region, count));
    accesses.fill(0);
    return tally;
  }
}
