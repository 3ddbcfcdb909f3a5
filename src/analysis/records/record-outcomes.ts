import type { Result } from '../../engine/result';
import { Operation } from '../../trace/records';
import type { RecordObserver, TimedSlice, WhenTimed } from './record-observer';

/** One of the few distinct things that become of a run's records. */
export interface Fate {
  result: Result;
  isFetch: boolean;
  cycles: number;
  /** How many counted records met it. */
  records: number;
}

const enum Size {
  PageBits = 16,
  PageRecords = 1 << PageBits,
  Memo = 4096,
}

/** Keeps the fate of every record in two bytes, as an index into a list of the distinct ones. Records count from 0. */
export class RecordOutcomes implements RecordObserver {
  /** Entry 0 is no record's. */
  readonly fates: Fate[] = [{ result: -1, isFetch: false, cycles: 0, records: 0 }];
  private count = 0;
  private readonly pages: (Uint16Array | Uint32Array)[] = [];
  private readonly indexes = new Map<string, number>();
  /** Fates met lately, by hash. */
  private readonly memo = new Int32Array(Size.Memo);

  fateOf(record: number): Fate {
    return this.fates[this.indexAt(record)];
  }

  /** The nearest record from `start` on, forwards or backwards, whose fate is wanted. */
  find(start: number, step: 1 | -1, isWanted: (fate: Fate) => boolean): number | undefined {
    const wanted = Uint8Array.from(this.fates, (fate, index) => Number(index > 0 && isWanted(fate)));
    for (let record = start; record >= 0 && record < this.count; record += step) {
      if (wanted[this.indexAt(record)]) return record;
    }
    return undefined;
  }

  /** For each fate: how many records from `from` up to `to` met it, and the first that did. */
  tally(from: number, to: number): { counts: Int32Array; firsts: Uint32Array } {
    const [counts, firsts] = [new Int32Array(this.fates.length), new Uint32Array(this.fates.length)];
    for (let record = from; record < to; record++) {
      const index = this.indexAt(record);
      if (counts[index]++ === 0) firsts[index] = record;
    }
    return { counts, firsts };
  }

  /** Takes the next records' indexes into `fates`, from a caller that fills that list itself. */
  append(indexes: Uint16Array): void {
    for (let done = 0; done < indexes.length;) {
      const offset = this.count & (Size.PageRecords - 1);
      const part = indexes.subarray(done, done + Size.PageRecords - offset);
      this.pageAt(this.count >>> Size.PageBits).set(part, offset);
      this.count += part.length;
      done += part.length;
    }
  }

  afterSlice(): WhenTimed {
    return (slice) => this.note(slice);
  }

  private indexAt(record: number): number {
    return this.pages[record >>> Size.PageBits][record & (Size.PageRecords - 1)];
  }

  private note({ operations, results: outcomes, cycles: costs, isWarmup }: TimedSlice): void {
    for (let start = 0, end; start < outcomes.length; start = end) {
      // Neighbours mostly share a fate, so take them a run at a time.
      const result = outcomes[start];
      const cycles = costs[start];
      const isFetch = operations[start] === Operation.Fetch;
      const index = this.indexOf(result, cycles, isFetch);
      const page = this.pageAt(this.count >>> Size.PageBits);
      const shift = (this.count & (Size.PageRecords - 1)) - start;
      const to = Math.min(outcomes.length, Size.PageRecords - shift);
      end = start;
      do page[shift + end++] = index;
      while (
        end < to &&
        outcomes[end] === result &&
        costs[end] === cycles &&
        (operations[end] === Operation.Fetch) === isFetch
      );
      this.count += end - start;
      if (!isWarmup) this.fates[index].records += end - start;
    }
  }

  private indexOf(result: Result, cycles: number, isFetch: boolean): number {
    const hash = (Math.imul(result, 13) + (cycles | 0) * 2 + (isFetch ? 1 : 0)) & (Size.Memo - 1);
    const recent = this.fates[this.memo[hash]];
    if (recent.result !== result || recent.cycles !== cycles || recent.isFetch !== isFetch) {
      const key = `${result} ${cycles} ${isFetch}`;
      this.memo[hash] = this.indexes.get(key) ?? this.fates.push({ result, isFetch, cycles, records: 0 }) - 1;
      this.indexes.set(key, this.memo[hash]);
    }
    return this.memo[hash];
  }

  /** A page is widened once there are more fates than two bytes can tell apart. */
  private pageAt(index: number): Uint16Array | Uint32Array {
    const page = (this.pages[index] ??= new Uint16Array(Size.PageRecords));
    const isTooNarrow = this.fates.length > 0x10000 && page instanceof Uint16Array;
    return isTooNarrow ? (this.pages[index] = new Uint32Array(page)) : page;
  }
}
