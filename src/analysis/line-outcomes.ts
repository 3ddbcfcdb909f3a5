import type { Result } from '../engine/result';
import { Operation } from '../trace/records';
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
  PageLines = 1 << PageBits,
  Memo = 4096,
}

/** Keeps the fate of every trace line in two bytes, as an index into a list of the distinct ones. */
export class LineOutcomes implements RecordObserver {
  /** Entry 0 stands for a line with no record. */
  readonly fates: Fate[] = [{ result: -1, isFetch: false, cycles: 0, records: 0 }];
  lastWarmupLine = 0;
  lastLine = 0;
  private readonly pages: (Uint16Array | Uint32Array | undefined)[] = [];
  private readonly indexes = new Map<string, number>();
  /** Fates met lately, by hash. */
  private readonly memo = new Int32Array(Size.Memo);

  fateOf(line: number): Fate | undefined {
    const index = this.pages[line >> Size.PageBits]?.[line & (Size.PageLines - 1)];
    return index ? this.fates[index] : undefined;
  }

  /** The nearest line after `line`, or before it, whose fate is wanted. Null if there is none. */
  find(line: number, step: 1 | -1, isWanted: (fate: Fate) => boolean): number | null {
    const wanted = Uint8Array.from(this.fates, (fate, index) => Number(index > 0 && isWanted(fate)));
    const end = this.pages.length * Size.PageLines;
    for (let at = Math.min(line, end) + step; at > 0 && at < end; at += step) {
      if (wanted[this.pages[at >> Size.PageBits]?.[at & (Size.PageLines - 1)] ?? 0]) return at;
    }
    return null;
  }

  /** For each fate: how many lines from `from` up to `to` met it, and the first that did. */
  tally(from: number, to: number): { counts: Int32Array; firstLines: Int32Array } {
    const [counts, firstLines] = [new Int32Array(this.fates.length), new Int32Array(this.fates.length)];
    for (let line = from; line < to; line++) {
      const index = this.pages[line >> Size.PageBits]?.[line & (Size.PageLines - 1)] ?? 0;
      if (counts[index]++ === 0) firstLines[index] = line;
    }
    return { counts, firstLines };
  }

  afterSlice(): WhenTimed {
    return (slice) => this.note(slice);
  }

  private note({ operations, lines, results: outcomes, cycles: costs, isWarmup }: TimedSlice): void {
    const to = lines.length;
    for (let start = 0, end; start < to; start = end) {
      // Neighbours mostly share a fate, so take them a run at a time.
      const result = outcomes[start];
      const cycles = costs[start];
      const isFetch = operations[start] === Operation.Fetch;
      const index = this.indexOf(result, cycles, isFetch);
      const pageIndex = lines[start] >> Size.PageBits;
      const page = this.pageAt(pageIndex);
      end = start;
      do page[lines[end++] & (Size.PageLines - 1)] = index;
      while (
        end < to &&
        outcomes[end] === result &&
        costs[end] === cycles &&
        (operations[end] === Operation.Fetch) === isFetch &&
        lines[end] >> Size.PageBits === pageIndex
      );
      if (!isWarmup) this.fates[index].records += end - start;
    }
    this.lastLine = lines[to - 1];
    if (isWarmup) this.lastWarmupLine = lines[to - 1];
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
    const page = (this.pages[index] ??= new Uint16Array(Size.PageLines));
    const isTooNarrow = this.fates.length > 0x10000 && page instanceof Uint16Array;
    return isTooNarrow ? (this.pages[index] = new Uint32Array(page)) : page;
  }
}
