import { highHalf, lowHalf } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, type RegionMap } from '../../base/region-map';
import type { OwnerFinder } from '../../engine/analyses/owners';
import { Outcome, outcomeOf, serverOf } from '../../engine/result';
import type { Simulator } from '../../engine/simulator';
import { Operation, OWN_CODE, type SourceLine } from '../../trace/records';
import { OwnerTally } from './owner-tally';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

/** The field of an instruction's row that has its line's index, plus one. */
const LINE = 2;
const MISSES = 2;
export const NO_LINE = -1;

/** A line's counts of listed records: its reads and writes by `Outcome` from `Hit` to `Inclusion`, and then these. */
const enum Count {
  Fetches = 7,
  FetchMisses,
  Width,
}

export interface ProfiledLine {
  source: SourceLine;
  /** The line of the trace that declares it. */
  declaredAt: number;
}

export interface LineTotals extends ProfiledLine {
  outcomes: number[];
  /** Its misses, by `Server` and by region. */
  byServer: Map<number, number>;
  byRegion: Map<number, number>;
  fetches: number;
  fetchMisses: number;
  ticks: number;
}

export const addTo = <Key>(counts: Map<Key, number>, key: Key, more: number) =>
  counts.set(key, (counts.get(key) ?? 0) + more);

/** Counts each record under the line of source that its instruction is from: its `@` address, or its core's last fetch. */
export class SourceProfile implements RecordObserver, OwnerFinder {
  stretchFirst = 0;
  stretchLast = 0;
  readonly lines: ProfiledLine[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly instructions = new AddressTable(LINE + 1, 0);
  private counts: Float64Array = new Float64Array();
  /** By line, and by region and server together. */
  private readonly misses = new AddressTable(MISSES + 1, 0);
  private readonly tally: OwnerTally;

  constructor(
    private readonly regions: RegionMap,
    simulator: Simulator,
  ) {
    this.tally = new OwnerTally(simulator.ownersBy(this), simulator.results);
  }

  get totals(): LineTotals[] {
    const { counts, misses } = this;
    const all = this.lines.map(({ source, declaredAt }, index): LineTotals => {
      const at = Count.Width * index;
      const outcomes = [];
      for (let outcome = Outcome.Hit; outcome <= Outcome.Inclusion; outcome++) outcomes.push(counts[at + outcome]);
      const { plainData, plainFetches, ticks } = this.tally.totalOf(index);
      outcomes[Outcome.Hit] += plainData;
      return {
        source,
        declaredAt,
        outcomes,
        fetches: counts[at + Count.Fetches] + plainFetches,
        fetchMisses: counts[at + Count.FetchMisses],
        ticks,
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
    this.counts = withRoom(this.counts, Count.Width * this.lines.length);
    this.tally.noteChange(this.lines.length);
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
    if (this.lines.length === 0) return undefined;
    const { owners } = this.tally;
    // A warm-up's last fetch may be the instruction of the first counted record.
    owners.countByInstruction(slice.from, slice.to, slice.batch.hasInstructions);
    if (slice.isWarmup) owners.clearCounts();
    else this.countListed(slice);
    return slice.isWarmup ? undefined : this.tally.awaitTime(slice);
  }

  private countListed({ batch, results: { listed, listedCount, results, ticks } }: Slice): void {
    const { counts, misses, tally, regions } = this;
    const { operations, highs, lows } = batch;
    const lines = tally.owners.ofRecords;
    for (let nth = 0; nth < listedCount; nth++) {
      const index = listed[nth];
      const line = lines[index];
      if (line === NO_LINE) continue;
      const outcome = outcomeOf(results[index]);
      const isFetch = operations[index] === Operation.Fetch;
      tally.takeBack(line, isFetch, ticks[index]);
      if (isFetch || outcome <= Outcome.Inclusion) counts[Count.Width * line + (isFetch ? Count.Fetches : outcome)]++;
      if (outcome === Outcome.Hit || outcome > Outcome.Inclusion) continue;
      if (isFetch) {
        counts[Count.Width * line + Count.FetchMisses]++;
      } else {
        const row = misses.findOrAdd(
          line,
          (regions.regionOf(highs[index], lows[index]) << 8) | serverOf(results[index]),
        );
        misses.rows[row + MISSES]++;
      }
    }
  }
}
