import { Most } from '../../../src/base/most';
import { Operation } from '../../../src/trace/operation';
import { alignDown } from '../base/address';
import { Block } from '../base/block';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { Demand, describeAddress, Prefetcher, PrefetchTarget } from './prefetcher';
import { NO_ENTRY, RecentTable } from './recent-table';

/** Fetches have entries of their own, so that code is never prefetched as data. Their keys differ in this bit. */
const FETCH_BIT: u64 = 62;

/** For each line that missed: the lines that missed next, latest first. The first use of a prefetch counts as a miss. */
export class Markov extends Prefetcher {
  private readonly table: RecentTable;
  private readonly degree: i32;
  /** By entry, then age. */
  private readonly successors: Block<u64>;
  private readonly counts: Block<u8>;
  private readonly sides: Block<u8>;
  /** By core, then side. */
  private readonly hasMissed: Block<bool> = Block.of<bool>(2 * Most.Cores);
  private readonly lastMisses: Block<u64> = Block.of<u64>(2 * Most.Cores);

  constructor(private readonly cache: CacheSpec) {
    super();
    const entries = cache.prefetch.entries;
    this.table = new RecentTable(entries);
    this.degree = cache.prefetch.degree;
    this.successors = Block.of<u64>(entries * cache.prefetch.degree);
    this.counts = Block.of<u8>(entries);
    this.sides = Block.of<u8>(entries);
  }

  afterDemand(demand: Demand, target: PrefetchTarget): void {
    if (!(demand.isMiss || demand.isFirstUse) || (demand.isFromAbove && demand.kind == Operation.Write)) return;
    const start = alignDown(demand.address, this.cache.subblock);
    const side = i32(demand.kind == Operation.Fetch);
    const stream = 2 * demand.core + side;
    if (this.hasMissed[stream]) this.putFirst(this.entryOf(side, this.lastMisses[stream]), start);
    this.hasMissed[stream] = true;
    this.lastMisses[stream] = start;
    const entry = this.entryOf(side, start);
    for (let age = 0; age < (this.counts[entry] as i32); age++)
      target.intoWays(this.successors[entry * this.degree + age]);
  }

  /** For each entry: its line, how many have followed it, and those. */
  override describe(rows: i32, numbers: List<f64>): void {
    for (let left = rows, entry = this.table.newest; left > 0 && entry != NO_ENTRY; left--) {
      const count = this.counts[entry] as i32;
      describeAddress(this.table.keyOf(entry) ^ ((this.sides[entry] as u64) << FETCH_BIT), numbers);
      numbers.push(count);
      for (let age = 0; age < count; age++) describeAddress(this.successors[entry * this.degree + age], numbers);
      entry = this.table.olderThan(entry);
    }
  }

  private entryOf(side: i32, address: u64): i32 {
    const entry = this.table.entryFor(address ^ ((side as u64) << FETCH_BIT));
    if (this.table.isNew) this.counts[entry] = 0;
    this.sides[entry] = side as u8;
    return entry;
  }

  private putFirst(entry: i32, address: u64): void {
    const first = entry * this.degree;
    const count = this.counts[entry] as i32;
    let age = 0;
    while (age < count && this.successors[first + age] != address) age++;
    if (age == count && age < this.degree) this.counts[entry] = (count + 1) as u8;
    this.successors.move(first + 1, first, min(age, this.degree - 1));
    this.successors[first] = address;
  }
}
