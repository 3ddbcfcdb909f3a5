// What a cache's misses have in common: strides, and where in memory they lie.
import { distanceBetween, joinHalves } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { greatestCommonDivisor } from '../../base/arithmetic';
import type { Cache } from '../../engine/cache';
import type { CacheSpec } from '../../engine/machine';
import { Outcome } from '../../engine/result';
import type { CurrentRecord } from '../../engine/events/current-record';
import { NO_REGION, type RegionMap } from '../../base/region-map';

/** How many interleaved walks can be told apart in one area. */
const LONGEST_LAG = 8;
const RING = 32;
const UNNAMED_AREA_BITS = 28;
const MOST_AREAS = 4096;
const MOST_STRIDES = 64;
const MOST_LINES = 2 ** 20;
const CONFLICTS = 2;

/** Some misses. `from` and `to` are offsets from their area's anchor, and `to` is excluded. */
export class Tally {
  misses = 0;
  conflicts = 0;
  from = Infinity;
  to = -Infinity;
  largestAccess = 1;
  /** Of the trace. */
  firstLine = 0;

  add(from: number, to: number, size: number, isConflict: boolean, line: number): void {
    if (this.misses++ === 0) this.firstLine = line;
    if (isConflict) this.conflicts++;
    this.from = Math.min(this.from, from);
    this.to = Math.max(this.to, to + size);
    this.largestAccess = Math.max(this.largestAccess, size);
  }
}

/** A region, or else a large aligned block of unnamed addresses. */
export class Area {
  readonly all = new Tally();
  /** The misses that went on at each stride from two before them. */
  readonly strides = new Map<number, Tally>();
  /** The largest step that all of its missing lines are a multiple of apart. */
  lineStep = 0;
  readonly anchor: bigint;
  /** By core: the offsets of the last misses, and then how many there have been. */
  private readonly rings: (Float64Array | undefined)[] = [];

  constructor(
    readonly name: string | undefined,
    private readonly high: number,
    private readonly low: number,
  ) {
    this.anchor = joinHalves(high, low);
  }

  add({ high, low, size, core, traceLine: line }: CurrentRecord, lineSize: number, isConflict: boolean): void {
    const offset = distanceBetween(this.high, this.low, high, low);
    this.all.add(offset, offset, size, isConflict, line);
    if (this.lineStep !== lineSize)
      this.lineStep = greatestCommonDivisor(Math.abs(offset - (low & (lineSize - 1))), this.lineStep);
    const ring = (this.rings[core] ??= new Float64Array(RING + 1));
    const count = ring[RING]++;
    ring[count % RING] = offset;
    for (let lag = 1; lag <= LONGEST_LAG && 2 * lag <= count; lag++) {
      const stride = offset - ring[(count - lag) % RING];
      const earliest = ring[(count - 2 * lag) % RING];
      if (stride === 0 || offset - earliest !== 2 * stride) continue;
      if (!this.strides.has(stride) && this.strides.size < MOST_STRIDES) this.strides.set(stride, new Tally());
      return this.strides
        .get(stride)
        ?.add(Math.min(offset, earliest), Math.max(offset, earliest), size, isConflict, line);
    }
  }
}

/** Watches all instances of one cache. */
export class MissPatterns {
  readonly areas = new Map<number, Area>();
  readonly conflictsBySet: Float64Array;
  /** How far apart two lines were that had conflict misses in a row in one set, and how often. */
  readonly conflictDistances = new Map<number, number>();
  firstConflictLine = 0;
  private readonly lines: AddressTable;
  private readonly lastConflicts: Int32Array;

  constructor(
    private readonly spec: CacheSpec,
    private readonly record: CurrentRecord,
    private readonly regions: RegionMap,
  ) {
    this.conflictsBySet = new Float64Array(spec.sets);
    this.lastConflicts = new Int32Array(spec.sets);
    this.lines = new AddressTable(CONFLICTS + 1, Math.log2(spec.line));
  }

  onMiss({ lines }: Cache, set: number, line: number, missClass: Outcome): void {
    const { record, spec } = this;
    const high = lines.highOf(line);
    const low = lines.lowOf(line);
    const isConflict = missClass === Outcome.Conflict;
    const row =
      this.lines.end < MOST_LINES * this.lines.width ? this.lines.findOrAdd(high, low) : this.lines.find(high, low);
    if (isConflict) this.noteConflict(set, row);
    // Any other is a write-back, or the second line of a record.
    if (record.high === high && (record.low & -spec.line) === low)
      this.areaOf(high, record.low)?.add(record, spec.line, isConflict);
  }

  /** In the order of their addresses. */
  missedLines(): { address: bigint; conflicts: number }[] {
    const { lines } = this;
    const all = Array.from(lines.allRows(), (row) => ({
      address: joinHalves(lines.highOf(row), lines.lowOf(row)),
      conflicts: lines.rows[row + CONFLICTS],
    }));
    return all.sort((a, b) => (a.address < b.address ? -1 : 1));
  }

  private noteConflict(set: number, row: number): void {
    const { lines, conflictDistances } = this;
    const previous = this.lastConflicts[set];
    this.conflictsBySet[set]++;
    this.firstConflictLine ||= this.record.traceLine;
    this.lastConflicts[set] = row;
    lines.rows[row + CONFLICTS] += row === 0 ? 0 : 1;
    if (row === 0 || previous === 0 || row === previous) return;
    const distance = Math.abs(
      distanceBetween(lines.highOf(previous), lines.lowOf(previous), lines.highOf(row), lines.lowOf(row)),
    );
    const count = conflictDistances.get(distance) ?? 0;
    if (count > 0 || conflictDistances.size < MOST_STRIDES) conflictDistances.set(distance, count + 1);
  }

  private areaOf(high: number, low: number): Area | undefined {
    const region = this.regions.regionOf(high, low);
    const key =
      region !== NO_REGION ? -1 - region : (high >>> 0) * 2 ** (32 - UNNAMED_AREA_BITS) + (low >>> UNNAMED_AREA_BITS);
    if (!this.areas.has(key) && this.areas.size < MOST_AREAS)
      this.areas.set(key, new Area(this.regions.nameOf(high, low), high, low & -this.spec.line));
    return this.areas.get(key);
  }
}
