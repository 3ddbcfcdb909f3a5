import type { SliceResults } from '../../engine/events/slice-results';
import type { Result } from '../../engine/result';
import { Operation } from '../../trace/records';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

/** One of the few distinct things that become of a run's records. */
export interface RecordOutcome {
  result: Result;
  isFetch: boolean;
  ticks: number;
  /** How many counted records had it. */
  records: number;
}

const enum Size {
  PageBits = 16,
  PageRecords = 1 << PageBits,
  Memo = 4096,
}

type Page = Uint8Array | Uint16Array | Uint32Array;

/** Keeps the outcome of every record in a byte or so, as an index into a list of the distinct ones. Records count from 0. */
export class RecordOutcomes implements RecordObserver {
  /** The first three are those of a plain read, write and fetch, so a record's `Operation` is the index of its plain hit. */
  readonly distinct: RecordOutcome[];
  private count = 0;
  private readonly pages: Page[] = [];
  private readonly indexes = new Map<string, number>();
  /** Outcomes met lately, by hash. */
  private readonly memo = new Int32Array(Size.Memo);

  constructor({ plainData, plainFetch }: SliceResults) {
    this.distinct = [plainData, plainData, plainFetch].map(({ result, ticks }, operation) => {
      return { result, ticks, isFetch: operation === Operation.Fetch, records: 0 };
    });
  }

  of(record: number): RecordOutcome {
    return this.distinct[this.indexAt(record)];
  }

  /** The nearest record from `start` on, forwards or backwards, whose outcome is wanted. */
  find(start: number, step: 1 | -1, isWanted: (outcome: RecordOutcome) => boolean): number | undefined {
    const wanted = Uint8Array.from(this.distinct, (outcome) => Number(isWanted(outcome)));
    for (let record = start; record >= 0 && record < this.count; record += step) {
      if (wanted[this.indexAt(record)]) return record;
    }
    return undefined;
  }

  /** For each distinct outcome: how many records from `from` up to `to` had it, and the first that did. */
  tally(from: number, to: number): { counts: Int32Array; firsts: Uint32Array } {
    const [counts, firsts] = [new Int32Array(this.distinct.length), new Uint32Array(this.distinct.length)];
    for (let record = from; record < to; record++) {
      const index = this.indexAt(record);
      if (counts[index]++ === 0) firsts[index] = record;
    }
    return { counts, firsts };
  }

  afterSlice(slice: Slice): WhenTimed | undefined {
    const { batch, from, to, results, isWarmup } = slice;
    if (!slice.isTimedLater) {
      this.noteAtOnce(slice);
      return undefined;
    }
    results.fillInPlainHits(batch, from, to);
    const [operations, outcomes] = [batch.operations.slice(from, to), results.results.slice(from, to)];
    return ({ ticks }) => ticks && this.noteEach(operations, outcomes, ticks, isWarmup);
  }

  private indexAt(record: number): number {
    return this.pages[record >>> Size.PageBits][record & (Size.PageRecords - 1)];
  }

  private noteAtOnce({ batch: { operations }, from, to, results, isWarmup }: Slice): void {
    const { listed, listedCount, plainFetches, results: outcomes, ticks } = results;
    const shift = this.count - from;
    for (let index = from, length; index < to; index += length, this.count += length) {
      const offset = this.count & (Size.PageRecords - 1);
      length = Math.min(to - index, Size.PageRecords - offset);
      this.pageOf(this.count, 0).set(operations.subarray(index, index + length), offset);
    }
    for (let nth = 0; nth < listedCount; nth++) {
      const index = listed[nth];
      this.put(shift + index, outcomes[index], ticks[index], operations[index], isWarmup);
    }
    if (isWarmup) return;
    this.distinct[Operation.Fetch].records += plainFetches;
    this.distinct[Operation.Read].records += to - from - listedCount - plainFetches;
  }

  private noteEach(operations: Uint8Array, results: Int32Array, ticks: Float64Array, isWarmup: boolean): void {
    for (let nth = 0; nth < operations.length; nth++)
      this.put(this.count++, results[nth], ticks[nth], operations[nth], isWarmup);
  }

  private put(record: number, result: Result, ticks: number, operation: Operation, isWarmup: boolean): void {
    const index = this.indexOf(result, ticks, operation === Operation.Fetch);
    this.pageOf(record, index)[record & (Size.PageRecords - 1)] = index;
    if (!isWarmup) this.distinct[index].records++;
  }

  private indexOf(result: Result, ticks: number, isFetch: boolean): number {
    const hash = (Math.imul(result, 13) + (ticks | 0) * 2 + (isFetch ? 1 : 0)) & (Size.Memo - 1);
    const recent = this.distinct[this.memo[hash]];
    if (recent.result !== result || recent.ticks !== ticks || recent.isFetch !== isFetch) {
      const key = `${result} ${ticks} ${isFetch}`;
      this.memo[hash] = this.indexes.get(key) ?? this.distinct.push({ result, isFetch, ticks, records: 0 }) - 1;
      this.indexes.set(key, this.memo[hash]);
    }
    return this.memo[hash];
  }

  /** A page is widened when it is first given an index that it cannot hold. */
  private pageOf(record: number, index: number): Page {
    const number = record >>> Size.PageBits;
    if (number === this.pages.length) this.pages.push(new Uint8Array(Size.PageRecords));
    const page = this.pages[number];
    if (index <= 0xff || index < 2 ** (8 * page.BYTES_PER_ELEMENT)) return page;
    return (this.pages[number] = index <= 0xffff ? new Uint16Array(page) : new Uint32Array(page));
  }
}
