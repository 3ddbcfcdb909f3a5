import { joinHalves } from '../../base/address';
import type { RegionMap } from '../../base/region-map';
import type { Cache } from '../../engine/cache/cache';
import type { CurrentAccess } from '../../engine/core/current-access';
import type { CacheObserver, Loss } from '../../engine/events/cache-observer';
import type { Operation } from '../../trace/records';

const enum Field {
  UsedAt,
  PrefetchedAt,
  LostAt,
  CulpritHigh,
  CulpritLow,
  CulpritDetails,
  Count,
}

const ROUTES = [undefined, 'prefetch', 'page walk'] as const;

export interface LinePast {
  /** The trace line of its last use, or zero. */
  usedAt: number;
  /** That of the last prefetch that brought it in, or zero. */
  prefetchedAt?: number;
  /** The record that last took it out of the cache, itself or through a prefetch or a page walk that it caused. */
  loss?: {
    line: number;
    core: number;
    operation: Operation;
    address: bigint;
    through?: 'prefetch' | 'page walk';
    isRefusedWrite: boolean;
  };
}

/**
 * When a first-level cache last used each line, and which record took it away. This is kept in the cache's own line
 * table, so a checkpoint has it too.
 */
export class LineHistory implements CacheObserver {
  private readonly field: number;

  constructor(
    private readonly cache: Cache,
    private readonly current: CurrentAccess,
  ) {
    this.field = cache.lines.claimFields(Field.Count);
  }

  onHits(_set: number, line: number, _count: number, _first: number, last: number): void {
    this.cache.lines.rows[line + this.field + Field.UsedAt] = this.current.record.batch.lines[last];
  }

  onMiss(_set: number, line: number): void {
    this.cache.lines.rows[line + this.field + Field.UsedAt] = this.current.record.traceLine;
  }

  onPrefetch(line: number): void {
    this.cache.lines.rows[line + this.field + Field.PrefetchedAt] = this.current.record.traceLine;
  }

  onEviction(_set: number, line: number): void {
    this.onLoss(line);
  }

  onLoss(line: number, loss?: Loss): void {
    const { rows } = this.cache.lines;
    const { record } = this.current;
    const fields = line + this.field;
    rows[fields + Field.LostAt] = record.traceLine;
    rows[fields + Field.CulpritHigh] = record.high;
    rows[fields + Field.CulpritLow] = record.low;
    const route = this.current.isPrefetch ? 1 : this.current.isPageWalk ? 2 : 0;
    rows[fields + Field.CulpritDetails] =
      (Number(loss === 'read-only') << 18) | (route << 16) | (record.core << 8) | record.operation;
  }

  /** That of the record that last took a line away. */
  culpritRegionOf(line: number, regions: RegionMap): number {
    const { rows } = this.cache.lines;
    return regions.regionOf(rows[line + this.field + Field.CulpritHigh], rows[line + this.field + Field.CulpritLow]);
  }

  pastOf(high: number, low: number): LinePast {
    const { lines, spec } = this.cache;
    const fields = lines.find(high, low & ~(spec.line - 1)) + this.field;
    const [usedAt, prefetchedAt, line, culpritHigh, culpritLow, packed] = lines.rows.subarray(
      fields,
      fields + Field.Count,
    );
    const address = joinHalves(culpritHigh, culpritLow);
    const loss = {
      line,
      core: (packed >> 8) & 0xff,
      operation: packed & 0xff,
      address,
      through: ROUTES[(packed >> 16) & 3],
      isRefusedWrite: packed >> 18 !== 0,
    };
    return { usedAt, prefetchedAt, loss: line > 0 ? loss : undefined };
  }
}
