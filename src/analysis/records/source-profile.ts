import { highHalf, lowHalf } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, type RegionMap } from '../../base/region-map';
import type { SliceResults } from '../../engine/events/slice-results';
import { Outcome, outcomeOf, serverOf } from '../../engine/result';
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

/** Of an instruction's line that was looked up lately: the halves of its address, and the line plus two. */
const MEMO_ENTRIES = 4096;

export interface ProfiledLine {
  source: SourceLine;
  /** The line of the trace that declares it. */
  declaredAt: number;
}

export interface LineTotals extends ProfiledLine {
  outcomes: Float64Array;
  /** Its misses, by `Server` and by region. */
  byServer: Map<number, number>;
  byRegion: Map<number, number>;
  fetches: number;
  fetchMisses: number;
  ticks: number;
}

const addTo = (counts: Map<number, number>, key: number, more: number) =>
  counts.set(key, (counts.get(key) ?? 0) + more);

/** Counts each record under the line of source that its instruction is from: its `@` address, or its core's last fetch. */
export class SourceProfile implements RecordObserver {
  readonly lines: ProfiledLine[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly instructions = new AddressTable(LINE + 1, 0);
  private readonly memo = new Int32Array(3 * MEMO_ENTRIES);
  private readonly fetchedLines: Int32Array;
  private counts: Float64Array = new Float64Array();
  /** By line, and by region and server together. */
  private readonly misses = new AddressTable(MISSES + 1, 0);
  private readonly tally: OwnerTally;

  constructor(
    cores: number,
    private readonly regions: RegionMap,
    results: SliceResults,
  ) {
    this.tally = new OwnerTally(results);
    this.fetchedLines = new Int32Array(cores).fill(NO_LINE);
  }

  get totals(): LineTotals[] {
    const all = this.lines.map((line, index): LineTotals => {
      const counts = this.counts.slice(Count.Width * index, Count.Width * (index + 1));
      const plain = this.tally.plainHitsOf(index);
      counts[Outcome.Hit] += plain.data;
      return {
        ...line,
        outcomes: counts.subarray(0, Count.Fetches),
        fetches: counts[Count.Fetches] + plain.fetches,
        fetchMisses: counts[Count.FetchMisses],
        ticks: this.tally.ticksOf(index),
        byServer: new Map(),
        byRegion: new Map(),
      };
    });
    const { misses } = this;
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
    this.tally.makeRoom(this.lines.length);
    for (const address of source.instructions) {
      const row = this.instructions.findOrAdd(highHalf(address), lowHalf(address));
      this.instructions.rows[row + LINE] = index + 1;
      this.memo[memoAt(lowHalf(address)) + 2] = 0;
    }
  }

  /** An index into `lines`, or `NO_LINE`. */
  lineOf(high: number, low: number): number {
    const { memo } = this;
    const at = memoAt(low);
    if (memo[at + 1] !== low || memo[at] !== high || memo[at + 2] === 0) {
      memo[at] = high;
      memo[at + 1] = low;
      memo[at + 2] = this.instructions.rows[this.instructions.find(high, low) + LINE] + 1;
    }
    return memo[at + 2] - 2;
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    if (this.lines.length === 0) return undefined;
    this.countAsPlain(slice);
    if (slice.isWarmup) return undefined;
    const { listed, listedCount } = slice.results;
    for (let nth = 0; nth < listedCount; nth++) this.countListed(slice, listed[nth]);
    return this.tally.awaitTime(slice);
  }

  private countAsPlain({ batch, from, to, isWarmup }: Slice): void {
    const { operations, cores, highs, lows, instructionHighs, instructionLows, hasInstructions } = batch;
    const { fetchedLines, tally } = this;
    for (let index = from; index < to; index++) {
      const isFetch = operations[index] === Operation.Fetch;
      let line = isFetch
        ? (fetchedLines[cores[index]] = this.lineOf(highs[index], lows[index]))
        : fetchedLines[cores[index]];
      if (hasInstructions && (instructionHighs[index] | instructionLows[index]) !== 0)
        line = this.lineOf(instructionHighs[index], instructionLows[index]);
      if (!isWarmup) tally.countAsPlain(index, line, isFetch);
    }
  }

  private countListed(slice: Slice, index: number): void {
    const line = this.tally.takeBack(slice, index, true);
    if (line === NO_LINE) return;
    const { counts, misses } = this;
    const { operations, highs, lows } = slice.batch;
    const result = slice.results.results[index];
    const outcome = outcomeOf(result);
    const isFetch = operations[index] === Operation.Fetch;
    if (isFetch || outcome <= Outcome.Inclusion) counts[Count.Width * line + (isFetch ? Count.Fetches : outcome)]++;
    if (outcome === Outcome.Hit || outcome > Outcome.Inclusion) return;
    if (isFetch) {
      counts[Count.Width * line + Count.FetchMisses]++;
    } else {
      const row = misses.findOrAdd(line, (this.regions.regionOf(highs[index], lows[index]) << 8) | serverOf(result));
      misses.rows[row + MISSES]++;
    }
  }
}

const memoAt = (low: number) => 3 * ((low ^ (low >>> 12)) & (MEMO_ENTRIES - 1));
