import { highHalf, lowHalf } from '../../base/address';
import { AddressTable } from '../../base/address-table';
import { withRoom } from '../../base/arithmetic';
import { NO_REGION, type RegionMap } from '../../base/region-map';
import { Outcome, outcomeOf, type Result, serverOf } from '../../engine/result';
import { Operation, OWN_CODE, type SourceLine } from '../../trace/records';
import { CycleTally } from './cycle-tally';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

/** The field of an instruction's row that has its line's index, plus one. */
const LINE = 2;
const MISSES = 2;
export const NO_LINE = -1;

/** A line's counts: its reads and writes by `Outcome` from `Hit` to `Inclusion`, and then these. */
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
  cycles: number;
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
  private readonly cycles = new CycleTally();

  constructor(
    cores: number,
    private readonly regions: RegionMap,
  ) {
    this.fetchedLines = new Int32Array(cores).fill(NO_LINE);
  }

  get totals(): LineTotals[] {
    const all = this.lines.map((line, index): LineTotals => {
      const counts = this.counts.subarray(Count.Width * index);
      const [fetches, fetchMisses] = [counts[Count.Fetches], counts[Count.FetchMisses]];
      return {
        ...line,
        outcomes: counts.subarray(0, Count.Fetches),
        fetches,
        fetchMisses,
        cycles: this.cycles.of(index),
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
    this.cycles.makeRoom(this.lines.length);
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
    const { batch, from, to, results, isWarmup } = slice;
    const { operations, cores, highs, lows, instructionHighs, instructionLows } = batch;
    const { fetchedLines } = this;
    const { owners, whenTimed } = this.cycles.open(slice);
    for (let index = from; index < to; index++) {
      const isFetch = operations[index] === Operation.Fetch;
      if (isFetch) fetchedLines[cores[index]] = this.lineOf(highs[index], lows[index]);
      const isGiven = (instructionHighs[index] | instructionLows[index]) !== 0;
      const line = isWarmup
        ? NO_LINE
        : isGiven
          ? this.lineOf(instructionHighs[index], instructionLows[index])
          : fetchedLines[cores[index]];
      const result = results.results[index];
      if (owners !== undefined) owners[index - from] = line;
      if (line === NO_LINE) continue;
      const region = outcomeOf(result) === Outcome.Hit ? NO_REGION : this.regions.regionOf(highs[index], lows[index]);
      this.addRecord(line, isFetch, result, results.cycles[index], region);
    }
    return whenTimed;
  }

  /** The region matters only for a miss. */
  addRecord(line: number, isFetch: boolean, result: Result, cycles: number, region: number): void {
    const { counts, misses } = this;
    const outcome = outcomeOf(result);
    const isMiss = outcome !== Outcome.Hit && outcome <= Outcome.Inclusion;
    this.cycles.totals[line] += cycles;
    if (isFetch || outcome <= Outcome.Inclusion) counts[Count.Width * line + (isFetch ? Count.Fetches : outcome)]++;
    if (!isMiss) return;
    if (isFetch) {
      counts[Count.Width * line + Count.FetchMisses]++;
    } else {
      const row = misses.findOrAdd(line, (region << 8) | serverOf(result));
      misses.rows[row + MISSES]++;
    }
  }

  addHits(line: number, areFetches: boolean, count: number, cyclesEach: number): void {
    this.counts[Count.Width * line + (areFetches ? Count.Fetches : Outcome.Hit)] += count;
    this.cycles.totals[line] += count * cyclesEach;
  }
}

const memoAt = (low: number) => 3 * ((low ^ (low >>> 12)) & (MEMO_ENTRIES - 1));
