import type { Result } from '../engine/result';
import { Operation } from '../trace/records';
import type { RecordObserver, Slice } from './record-observer';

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
  Memo = 256,
}

/** Keeps the fate of every trace line in two bytes, as an index into a list of the distinct ones. */
export class LineOutcomes implements RecordObserver {
  /** Entry 0 stands for a line with no record. */
  readonly fates: Fate[] = [{ result: -1, isFetch: false, cycles: 0, records: 0 }];
  lastWarmupLine = 0;
  private readonly pages: (Uint16Array | Uint32Array | undefined)[] = [];
  private readonly indexes = new Map<string, number>();
  /** Fates met lately, by hash. */
  private readonly memo = new Int32Array(Size.Memo);

  fateOf(line: number): Fate | undefined {
    const index = this.pages[line >> Size.PageBits]?.[line & (Size.PageLines - 1)];
    return index ? this.fates[index] : undefined;
  }

  afterSlice({ batch, from, to, results, isWarmup }: Slice): void {
    const { operations, lines } = batch;
    const { fates, memo } = this;
    const weight = isWarmup ? 0 : 1;
    let pageIndex = lines[from] >> Size.PageBits;
    let page = this.pageAt(pageIndex);
    for (let record = from; record < to; record++) {
      const result = results.results[record];
      const cycles = results.cycles[record];
      const isFetch = operations[record] === Operation.Fetch;
      const hash = (Math.imul(result, 13) + (cycles | 0) * 2 + (isFetch ? 1 : 0)) & (Size.Memo - 1);
      let index = memo[hash];
      const fate = fates[index];
      const isNew = fate.result !== result || fate.cycles !== cycles || fate.isFetch !== isFetch;
      if (isNew) index = memo[hash] = this.indexOf({ result, isFetch, cycles, records: 0 });
      if (isNew || lines[record] >> Size.PageBits !== pageIndex) {
        pageIndex = lines[record] >> Size.PageBits;
        page = this.pageAt(pageIndex);
      }
      page[lines[record] & (Size.PageLines - 1)] = index;
      fates[index].records += weight;
    }
    if (isWarmup) this.lastWarmupLine = lines[to - 1];
  }

  private indexOf(fate: Fate): number {
    const key = `${fate.result} ${fate.cycles} ${fate.isFetch}`;
    const index = this.indexes.get(key) ?? this.fates.push(fate) - 1;
    this.indexes.set(key, index);
    return index;
  }

  /** A page is widened once there are more fates than two bytes can tell apart. */
  private pageAt(index: number): Uint16Array | Uint32Array {
    const page = (this.pages[index] ??= new Uint16Array(Size.PageLines));
    const isTooNarrow = this.fates.length > 0x10000 && page instanceof Uint16Array;
    return isTooNarrow ? (this.pages[index] = new Uint32Array(page)) : page;
  }
}
