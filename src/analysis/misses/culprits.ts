import { AddressTable } from '../../base/address-table';
import type { RegionMap } from '../../base/region-map';
import { Outcome } from '../../engine/result';
import type { CurrentRecord } from '../../engine/events/current-record';
import { NO_LINE, type SourceProfile } from '../records/source-profile';

const COUNT = 2;
const REGION_BITS = 15;
const LAST_REGION = 2 ** REGION_BITS - 1;

export interface Culprit {
  /** Regions. Missing for unnamed addresses. */
  victim?: string;
  culprit?: string;
  /** Whether it took the line by a write on another core. */
  isOtherCore: boolean;
  misses: number;
}

/** For each line of source: which data it missed, and which had pushed that out of the first level. */
export class Culprits {
  private readonly counts = new AddressTable(COUNT + 1, 0);

  constructor(
    private readonly source: SourceProfile,
    private readonly regions: RegionMap,
    private readonly record: CurrentRecord,
  ) {}

  /** The record's instruction must have been found. */
  noteMiss(missClass: Outcome, culpritHigh: number, culpritLow: number): void {
    const { record, source, regions } = this;
    if (source.lines.length === 0 || missClass === Outcome.Cold) return;
    const sourceLine = source.lineOf(record.instruction.high, record.instruction.low);
    if (sourceLine === NO_LINE) return;
    const victim = (regions.regionOf(record.high, record.low) + 1) & LAST_REGION;
    const culprit = (regions.regionOf(culpritHigh, culpritLow) + 1) & LAST_REGION;
    const isOtherCore = missClass === Outcome.TrueSharing || missClass === Outcome.FalseSharing;
    const row = this.counts.findOrAdd(sourceLine, (((victim << REGION_BITS) | culprit) << 1) | Number(isOtherCore));
    this.counts.rows[row + COUNT]++;
  }

  /** The commonest first. */
  of(sourceLine: number): Culprit[] {
    const { counts } = this;
    const nameOf = (code: number) =>
      (code & LAST_REGION) === 0 ? undefined : this.regions.names[(code & LAST_REGION) - 1];
    return [...counts.allRows()]
      .filter((row) => counts.highOf(row) === sourceLine)
      .map((row) => {
        const key = counts.lowOf(row);
        return {
          victim: nameOf(key >> (REGION_BITS + 1)),
          culprit: nameOf(key >> 1),
          isOtherCore: (key & 1) === 1,
          misses: counts.rows[row + COUNT],
        };
      })
      .sort((a, b) => b.misses - a.misses);
  }
}
