import type { Snapshot } from '../../base/snapshot';
import { hexOfHalves } from '../../base/address';
import { LIMITS } from '../../base/limits';
import { counted } from '../../base/words';
import { Operation } from '../../trace/records';
import type { Demand, Prefetcher, PrefetcherDefinition, PrefetchSettings, PrefetchTarget } from './prefetcher';
import { RecentTable } from './recent-table';

/** Fetches have entries of their own, so that code is never prefetched as data. Their keys differ in this bit. */
const FETCH_BIT = 1 << 30;

/** For each line that missed: the lines that missed next, latest first. The first use of a prefetch counts as a miss. */
class Markov implements Prefetcher {
  private readonly table: RecentTable;
  private readonly degree: number;
  /** By entry, then age, then half. */
  private readonly successors: Int32Array;
  private readonly counts: Uint8Array;
  private readonly sides: Uint8Array;
  /** For each core and side: whether it has missed yet, and the two halves of its last miss. */
  private readonly lastMisses = new Int32Array(3 * 2 * LIMITS.cores);

  constructor(
    { entries, degree }: PrefetchSettings,
    private readonly unit: number,
    private readonly target: PrefetchTarget,
  ) {
    this.table = new RecentTable(entries);
    this.degree = degree;
    this.successors = new Int32Array(2 * entries * degree);
    this.counts = new Uint8Array(entries);
    this.sides = new Uint8Array(entries);
  }

  afterDemand({ kind, high, low, isMiss, isFirstUse, isFromAbove, core }: Demand): void {
    if (!(isMiss || isFirstUse) || (isFromAbove && kind === Operation.Write)) return;
    const { successors, counts, lastMisses } = this;
    const start = low & -this.unit;
    const side = Number(kind === Operation.Fetch);
    const last = 3 * (2 * core + side);
    if (lastMisses[last] === 1)
      this.putFirst(this.entryOf(side, lastMisses[last + 1], lastMisses[last + 2]), high, start);
    lastMisses[last] = 1;
    lastMisses[last + 1] = high;
    lastMisses[last + 2] = start;
    const entry = this.entryOf(side, high, start);
    for (let age = 0, at = 2 * entry * this.degree; age < counts[entry]; age++, at += 2)
      this.target.intoWays(successors[at], successors[at + 1], 0);
  }

  describe(rows: number): { header: string[]; rows: string[][] } {
    const successorAt = (place: number) => hexOfHalves(this.successors[2 * place], this.successors[2 * place + 1]);
    return {
      header: ['After a miss on', 'Came'],
      rows: this.table
        .mostRecent(rows)
        .map(({ entry, high, low }) => [
          hexOfHalves(high ^ (this.sides[entry] * FETCH_BIT), low),
          Array.from({ length: this.counts[entry] }, (_, age) => successorAt(entry * this.degree + age)).join(', '),
        ]),
    };
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.successors, this.counts, this.sides, this.lastMisses);
    snapshot.parts([this.table]);
  }

  private entryOf(side: number, high: number, low: number): number {
    const entry = this.table.entryFor(high ^ (side * FETCH_BIT), low);
    if (this.table.isNew) this.counts[entry] = 0;
    this.sides[entry] = side;
    return entry;
  }

  private putFirst(entry: number, high: number, low: number): void {
    const { successors, counts, degree } = this;
    const first = 2 * entry * degree;
    let age = 0;
    while (age < counts[entry] && (successors[first + 2 * age] !== high || successors[first + 2 * age + 1] !== low))
      age++;
    if (age === counts[entry] && age < degree) counts[entry]++;
    successors.copyWithin(first + 2, first, first + 2 * Math.min(age, degree - 1));
    successors[first] = high;
    successors[first + 1] = low;
  }
}

export const markov: PrefetcherDefinition = {
  name: 'markov',
  fetches: 'the lines that have followed a miss on this one before',
  defaults: { entries: 1024, degree: 2 },
  ignoresPlainHits: () => true,
  summary: ({ entries }) => counted(entries, 'entry', 'entries'),
  bits: ({ entries, degree }, { subblock }, addressBits) =>
    entries * (1 + degree) * (1 + Math.max(0, addressBits - Math.log2(subblock))),
  create: (settings, { subblock }, target) => new Markov(settings, subblock, target),
};
