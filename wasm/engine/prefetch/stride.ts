import { Width } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { advance, alignDown } from '../base/address';
import { allocate } from '../base/heap';
import { List } from '../base/list';
import { CacheSpec } from '../cache/spec';
import { current } from '../core/access';
import { Demand, describeAddress, Prefetcher, PrefetchTarget } from './prefetcher';
import { NO_ENTRY, RecentTable } from './recent-table';

const PAGE = 4096;

@unmanaged
class Entry {
  lastAddress: u64 = 0;
  /** The instruction's address or the page's. */
  key: u64 = 0;
  stride: i32 = 0;
  isSteady: i16 = 0;
  isByPage: i16 = 0;
}

/** For each instruction or page: its last address and step. The same step twice running starts prefetching. */
export class Stride extends Prefetcher {
  private readonly table: RecentTable;
  private readonly entries: usize;

  constructor(private readonly cache: CacheSpec) {
    super();
    this.table = new RecentTable(cache.prefetch.entries);
    this.entries = allocate((cache.prefetch.entries as usize) * offsetof<Entry>());
  }

  afterDemand(demand: Demand, target: PrefetchTarget): void {
    // Write-backs and the later lines of a record are no steps of its instruction.
    if (demand.isFromAbove ? demand.kind == Operation.Write : !demand.isRecords) return;
    const address = demand.address;
    const unit = this.cache.subblock;
    const entry = this.entryFor(demand);
    const step = this.table.isNew ? 0 : ((address - entry.lastAddress) as i64);
    if (step == 0 && !this.table.isNew) return;
    const stride = (abs(step) as u64) < 1 << (Width.StrideBits - 1) ? (step as i32) : 0;
    const wasSteady = entry.isSteady != 0;
    const isSteady = stride != 0 && stride == entry.stride;
    const isSameUnit = alignDown(entry.lastAddress, unit) == alignDown(address, unit);
    entry.lastAddress = address;
    entry.stride = stride;
    entry.isSteady = i16(isSteady);
    if (!isSteady || (wasSteady && isSameUnit)) return;

    const settings = this.cache.prefetch;
    const reach = stride > 0 ? max(stride, unit) : min(stride, -unit);
    for (let ahead = settings.distance; ahead < settings.distance + settings.degree; ahead++)
      target.intoWays(advance(address, (ahead as i64) * reach));
  }

  /** For each entry: whether it is a page's, its key, its last address, its stride, and whether that is steady. */
  override describe(rows: i32, numbers: List<f64>): void {
    for (let left = rows, index = this.table.newest; left > 0 && index != NO_ENTRY; left--) {
      const entry = this.entryAt(index);
      numbers.push(entry.isByPage);
      describeAddress(entry.key, numbers);
      describeAddress(entry.lastAddress, numbers);
      numbers.push(entry.stride);
      numbers.push(entry.isSteady);
      index = this.table.olderThan(index);
    }
  }

  private entryFor(demand: Demand): Entry {
    const instruction = demand.kind == Operation.Fetch ? 0 : current.instruction;
    const isByPage = instruction == 0;
    const key = isByPage ? alignDown(demand.address, PAGE) : instruction;
    // Each core has keys of its own, and so have pages. They differ in the top bits, which addresses leave alike.
    const owner = ((2 * demand.core + i32(isByPage)) as u64) << 56;
    const entry = this.entryAt(this.table.entryFor(key ^ owner));
    entry.key = key;
    entry.isByPage = i16(isByPage);
    return entry;
  }

  private entryAt(index: i32): Entry {
    return changetype<Entry>(this.entries + (index as usize) * offsetof<Entry>());
  }
}
