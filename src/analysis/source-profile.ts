import { highHalf, lowHalf } from '../base/address';
import { AddressTable } from '../base/address-table';
import { NO_REGION, type RegionMap } from '../base/region-map';
import { Outcome, outcomeOf, serverOf } from '../engine/result';
import { InstructionFinder } from '../trace/instruction-finder';
import { Operation, type SourceLine } from '../trace/records';
import type { RecordObserver, Slice, WhenTimed } from './record-observer';

/** The field of an instruction's row that has its line's index, plus one. */
const LINE = 2;
export const NO_LINE = -1;

export class LineTotals {
  /** Its reads and writes, by `Outcome` from `Hit` to `Inclusion`. */
  readonly outcomes = new Float64Array(Outcome.Inclusion + 1);
  /** Its misses, by `Server` and by region. */
  readonly byServer = new Map<number, number>();
  readonly byRegion = new Map<number, number>();
  fetches = 0;
  fetchMisses = 0;
  cycles = 0;

  constructor(readonly source: SourceLine) {}
}

const countIn = (counts: Map<number, number>, key: number) => counts.set(key, (counts.get(key) ?? 0) + 1);

/** Counts each record under the line of source that its instruction is from. */
export class SourceProfile implements RecordObserver {
  readonly lines: LineTotals[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly instructions = new AddressTable(LINE + 1, 0);
  private readonly finder: InstructionFinder;

  constructor(
    cores: number,
    private readonly regions: RegionMap,
  ) {
    this.finder = new InstructionFinder(cores);
  }

  add(source: SourceLine): void {
    const key = `${source.line} ${source.file}`;
    const index = this.indexes.get(key) ?? this.lines.push(new LineTotals(source)) - 1;
    this.indexes.set(key, index);
    for (const address of source.instructions) {
      const row = this.instructions.findOrAdd(highHalf(address), lowHalf(address));
      this.instructions.rows[row + LINE] = index + 1;
    }
  }

  /** An index into `lines`, or `NO_LINE`. */
  lineOf(high: number, low: number): number {
    return this.instructions.rows[this.instructions.find(high, low) + LINE] - 1;
  }

  afterSlice({ batch, from, to, results, isWarmup }: Slice): WhenTimed | undefined {
    if (this.lines.length === 0) return undefined;
    const { finder, lines } = this;
    const owners = new Int32Array(to - from).fill(NO_LINE);
    finder.startAt(from);
    for (let index = from; index < to; index++) {
      const line = finder.find(batch, index) && !isWarmup ? this.lineOf(finder.high, finder.low) : NO_LINE;
      const outcome = outcomeOf(results.results[index]);
      if (line === NO_LINE || outcome > Outcome.Inclusion) continue;
      const totals = lines[(owners[index - from] = line)];
      if (batch.operations[index] === Operation.Fetch) {
        totals.fetches++;
        if (outcome !== Outcome.Hit) totals.fetchMisses++;
        continue;
      }
      totals.outcomes[outcome]++;
      if (outcome === Outcome.Hit) continue;
      const region = this.regions.regionOf(batch.highs[index], batch.lows[index]);
      countIn(totals.byServer, serverOf(results.results[index]));
      if (region !== NO_REGION) countIn(totals.byRegion, region);
    }
    return ({ cycles }) => {
      for (let index = 0; index < owners.length; index++)
        if (owners[index] !== NO_LINE) lines[owners[index]].cycles += cycles[index];
    };
  }
}
