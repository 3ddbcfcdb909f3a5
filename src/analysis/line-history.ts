import { joinHalves } from '../base/address';
import type { Cache } from '../engine/cache';
import type { CacheObserver } from '../engine/observer';
import type { Operation } from '../trace/records';
import type { CurrentRecord } from './current-record';

const enum Field {
  UsedAt,
  LostAt,
  CulpritHigh,
  CulpritLow,
  CulpritCoreAndOperation,
  Count,
}

/** Ask the hierarchy for this many spare fields. */
export const HISTORY_FIELDS: number = Field.Count;

export interface LinePast {
  /** The trace line of its last use, or zero. */
  usedAt: number;
  /** The record that last took it out of the cache. */
  loss?: { line: number; core: number; operation: Operation; address: bigint };
}

/**
 * When a first-level cache last used each line, and which record took it away. This is kept in the cache's own line
 * table, so a checkpoint has it too.
 */
export class LineHistory implements CacheObserver {
  private readonly field: number;

  constructor(
    private readonly cache: Cache,
    private readonly record: CurrentRecord,
  ) {
    this.field = cache.lines.claimFields(Field.Count);
  }

  onHit(_set: number, line: number): void {
    this.cache.lines.rows[line + this.field + Field.UsedAt] = this.record.line;
  }

  onMiss(set: number, line: number): void {
    this.onHit(set, line);
  }

  onEviction(_set: number, line: number): void {
    this.onLoss(line);
  }

  onLoss(line: number): void {
    const { rows } = this.cache.lines;
    const { record } = this;
    const fields = line + this.field;
    rows[fields + Field.LostAt] = record.line;
    rows[fields + Field.CulpritHigh] = record.high;
    rows[fields + Field.CulpritLow] = record.low;
    rows[fields + Field.CulpritCoreAndOperation] = (record.core << 8) | record.operation;
  }

  pastOf(high: number, low: number): LinePast {
    const { lines, spec } = this.cache;
    const fields = lines.find(high, low & ~(spec.line - 1)) + this.field;
    const [usedAt, line, culpritHigh, culpritLow, packed] = lines.rows.subarray(fields, fields + Field.Count);
    const loss = { line, core: packed >> 8, operation: packed & 0xff, address: joinHalves(culpritHigh, culpritLow) };
    return { usedAt, loss: line > 0 ? loss : undefined };
  }
}
