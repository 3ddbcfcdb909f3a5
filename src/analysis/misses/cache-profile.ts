import type { Cache } from '../../engine/cache';
import type { CacheObserver } from '../../engine/events/cache-observer';
import type { Outcome } from '../../engine/result';
import { Operation } from '../../trace/records';
import type { Culprits } from './culprits';
import type { CurrentRecord } from '../../engine/events/current-record';
import type { HeatGrid } from '../timeline/heat-grid';
import { MissTally } from './miss-tally';
import { NO_REGION, type RegionMap } from '../../base/region-map';

/** Where and when one cache missed. */
export class CacheProfile implements CacheObserver {
  readonly byLine: MissTally;
  readonly byInstruction = new MissTally();
  /** Keyed by the region's index as the low half. */
  readonly byRegion = new MissTally();

  constructor(
    readonly cache: Cache,
    readonly grid: HeatGrid,
    private readonly record: CurrentRecord,
    private readonly regions: RegionMap,
    /** Only a first-level cache knows what took its lines. */
    private readonly culprits: Culprits | null,
  ) {
    this.byLine = new MissTally(Math.log2(cache.spec.line));
  }

  onMiss(_set: number, line: number, missClass: Outcome, culpritHigh: number, culpritLow: number): void {
    const { record, cache } = this;
    const high = cache.lines.highOf(line);
    const low = cache.lines.lowOf(line);
    this.byLine.count(high, low, missClass, record.traceLine);
    if (record.findInstruction()) {
      this.byInstruction.count(record.instruction.high, record.instruction.low, missClass, record.traceLine);
      if (record.operation !== Operation.Fetch) this.culprits?.noteMiss(missClass, culpritHigh, culpritLow);
    }
    if (this.regions.names.length === 0) return;
    // Regions may share a line, so go by the record's own address unless the miss is another line's write-back.
    const isRecordsLine = record.high === high && (record.low & -cache.spec.line) === low;
    const region = this.regions.regionOf(high, isRecordsLine ? record.low : low);
    if (region !== NO_REGION) this.byRegion.count(0, region, missClass, record.traceLine);
  }
}
