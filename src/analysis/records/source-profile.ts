import { highHalf, lowHalf } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { NO_REGION, type RegionMap } from '../../base/region-map';
import { sum } from '../../base/words';
import type { OwnerFinder, Owners } from '../../engine/analyses/owners';
import { Outcome, serverOf } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { OWN_CODE, type SourceLine } from '../../trace/records';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

/** The field of an instruction's row that has its line's index, plus one. */
const LINE = 2;
const MISSES = 2;
export const NO_LINE = -1;

export interface ProfiledLine {
  source: SourceLine;
  /** The line of the trace that declares it. */
  declaredAt: number;
}

export interface Totals {
  outcomes: number[];
  /** Its misses, by `Server` and by region. */
  byServer: Map<number, number>;
  byRegion: Map<number, number>;
  fetches: number;
  fetchMisses: number;
  ticks: number;
  /** The accesses that both read and write. */
  modifies: number;
  /** The accesses and the fetches that were two look-ups, since they crossed the edge of a line. */
  straddles: number;
  fetchStraddles: number;
}

export interface LineTotals extends ProfiledLine, Totals {}

export const addTo = <Key>(counts: Map<Key, number>, key: Key, more: number) =>
  counts.set(key, (counts.get(key) ?? 0) + more);

/** Counts each record under the line of source that its instruction is from: its `@` address, or its core's last fetch. */
export class SourceProfile implements RecordObserver, OwnerFinder {
  stretchFirst = 0;
  stretchLast = 0;
  readonly lines: ProfiledLine[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly instructions = new AddressTable(LINE + 1, 0);
  /** By line, and by region and server together. */
  private readonly misses = new AddressTable(MISSES + 1, 0);
  private readonly owners: Owners;

  constructor(
    private readonly regions: RegionMap,
    simulator: Simulator,
  ) {
    this.owners = simulator.ownersBy(this);
  }

  get totals(): LineTotals[] {
    const { misses } = this;
    const all = this.owners.totals().map(({ data, fetches, ...others }, index): LineTotals => {
      const { source, declaredAt } = this.lines[index];
      return {
        source,
        declaredAt,
        outcomes: data.slice(0, Outcome.Skipped),
        fetches: sum(fetches),
        fetchMisses: sum(fetches.slice(Outcome.Cold, Outcome.Skipped)),
        ...others,
        byServer: new Map(),
        byRegion: new Map(),
      };
    });
    for (const row of misses.allRows()) {
      const { byServer, byRegion } = all[misses.highOf(row)];
      const [key, count] = [misses.lowOf(row), misses.rows[row + MISSES]];
      addTo(byServer, key & 255, count);
      if (key >> 8 !== NO_REGION) addTo(byRegion, key >> 8, count);
    }
    return all;
  }

  add(source: SourceLine, declaredAt: number): void {
    const key = source.file === OWN_CODE ? `${source.instructions[0]}:${source.text}` : `${source.line} ${source.file}`;
    const index = this.indexes.get(key) ?? this.lines.push({ source, declaredAt }) - 1;
    this.indexes.set(key, index);
    this.owners.noteChange(this.lines.length);
    for (const address of source.instructions) {
      const row = this.instructions.findOrAdd(highHalf(address), lowHalf(address));
      this.instructions.rows[row + LINE] = index + 1;
    }
  }

  /** An index into `lines`, or `NO_LINE`. */
  lineOf(high: number, low: number): number {
    return this.instructions.rows[this.instructions.find(high, low) + LINE] - 1;
  }

  ownerOf(high: number, low: number): number {
    this.stretchFirst = this.stretchLast = low;
    return this.lineOf(high, low);
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    const { owners } = this;
    const { batch, from, to } = slice;
    if (this.lines.length === 0) return undefined;
    // A warm-up's last fetch may be the instruction of the first counted record.
    owners.countByInstruction(from, to, batch.hasInstructions);
    if (slice.isWarmup) {
      owners.clearCounts();
      return undefined;
    }
    this.countMisses(owners.countListed(false), slice);
    return slice.isTimedLater ? owners.awaitTicks(from, to) : undefined;
  }

  private countMisses(records: Int32Array, { batch: { highs, lows }, results: { results } }: Slice): void {
    const { misses, regions } = this;
    const lines = this.owners.ofRecords;
    for (let nth = 0; nth < records.length; nth++) {
      const index = records[nth];
      const key = (regions.regionOf(highs[index], lows[index]) << 8) | serverOf(results[index]);
      const row = misses.findOrAdd(lines[index], key);
      misses.rows[row + MISSES]++;
    }
  }
}
