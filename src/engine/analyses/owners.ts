import { sum } from '../../base/words';
import { BATCH_CAPACITY } from '../../trace/records';
import type { Engine } from '../bridge/engine';
import type { Pointer } from '../bridge/exports';
import { OwnerField } from '../codes/events';
import type { PlainHit, SliceResults } from '../events/slice-results';
import { Outcome } from '../result';

/** Knows who owns each address: which region, say, or which line of source. */
export interface OwnerFinder {
  /** An index from 0, or `NO_OWNER`. */
  ownerOf(high: number, low: number): number;
  /** The low halves of the first and last addresses, around the one last asked for, that have the same owner. */
  readonly stretchFirst: number;
  readonly stretchLast: number;
}

/** An owner's records by `Outcome`, up to `Skipped`, which has all that no cache served. */
export interface OwnerTotal {
  data: number[];
  fetches: number[];
  ticks: number;
  modifies: number;
  straddles: number;
  fetchStraddles: number;
}

export const ownerImports = (finders: OwnerFinder[]) => ({
  find: (finder: number, high: number, low: number) => finders[finder].ownerOf(high, low),
  firstOfStretch: (finder: number) => finders[finder].stretchFirst,
  lastOfStretch: (finder: number) => finders[finder].stretchLast,
});

/** Has the engine give each record of the slice that it has just simulated to an owner, and count it there. */
export class Owners {
  private pointer: Pointer = 0;
  private owners = 0;
  private haveChanged = false;

  constructor(
    private readonly engine: Engine,
    private readonly finder: number,
    private readonly results: SliceResults,
  ) {}

  /** By the index of a record in its batch. It is valid until the next call into the engine. */
  get ofRecords(): Int32Array {
    return this.engine.integersAt(this.engine.wasm.ownersAt(this.pointer), BATCH_CAPACITY);
  }

  /** For no owner and then for each one: its reads and writes, and its fetches. */
  private get counts(): BigUint64Array {
    const { engine } = this;
    const pointer = engine.wasm.ownerCountsAt(this.upToDate());
    return new BigUint64Array(engine.buffer, pointer >>> 0, 2 * (this.owners + 1));
  }

  private get listedTotals(): Float64Array {
    const { engine } = this;
    return engine.floatsAt(engine.wasm.listedTotalsAt(this.upToDate()), OwnerField.Width * (this.owners + 1));
  }

  /** An address has changed its owner, and there are now so many owners. */
  noteChange(owners: number): void {
    this.owners = owners;
    this.haveChanged = true;
  }

  countByAddress(from: number, to: number): void {
    this.engine.wasm.countByAddress(this.upToDate(), from, to);
  }

  countByInstruction(from: number, to: number, hasInstructions: boolean): void {
    this.engine.wasm.countByInstruction(this.upToDate(), from, to, hasInstructions);
  }

  /**
   * After one of the two above. With `onlyServed`, a record that no cache took loses its owner. Returns the indexes of
   * the reads and writes that missed and have an owner, which are valid until the next call into the engine.
   */
  countListed(onlyServed: boolean): Int32Array {
    const { engine, pointer } = this;
    const { listedCount, plainData, plainFetch } = this.results;
    const count = engine.wasm.countListed(pointer, listedCount, onlyServed, plainData.splitLine, plainFetch.splitLine);
    return engine.integersAt(engine.wasm.dataMissesAt(pointer), count);
  }

  /** Returns what adds the time of a slice's records, for a clock that times them later. */
  awaitTicks(from: number, to: number): (time: { ticks: Float64Array | null }) => void {
    const owners = this.ofRecords.slice(from, to);
    return ({ ticks }) => {
      const totals = this.listedTotals;
      ticks?.forEach((each, nth) => (totals[OwnerField.Width * (owners[nth] + 1) + OwnerField.Ticks] += each));
    };
  }

  /** By owner. */
  totals(): OwnerTotal[] {
    if (this.owners === 0) return [];
    const { counts, listedTotals, results } = this;
    return Array.from({ length: this.owners }, (_, owner) => {
      const row = OwnerField.Width * (owner + 1);
      let ticks = listedTotals[row + OwnerField.Ticks];
      /** The records that were counted and not listed were plain hits. */
      function outcomesFrom(field: OwnerField, records: number, plain: PlainHit): number[] {
        const outcomes = [];
        for (let outcome = Outcome.Hit; outcome <= Outcome.Skipped; outcome++)
          outcomes.push(listedTotals[row + field + outcome]);
        const plainHits = records - sum(outcomes);
        outcomes[Outcome.Hit] += plainHits;
        ticks += plainHits * plain.ticks;
        return outcomes;
      }
      const data = outcomesFrom(OwnerField.Data, Number(counts[2 * owner + 2]), results.plainData);
      const fetches = outcomesFrom(OwnerField.Fetches, Number(counts[2 * owner + 3]), results.plainFetch);
      const [modifies, straddles, fetchStraddles] = listedTotals.subarray(row + OwnerField.Modifies);
      return { data, fetches, ticks, modifies, straddles, fetchStraddles };
    });
  }

  clearCounts(): void {
    this.counts.fill(0n);
  }

  /** Most runs have no owners, and take no memory for them. */
  private upToDate(): Pointer {
    const { engine } = this;
    this.pointer ||= engine.withinMemory(() => engine.wasm.newOwners(this.finder));
    if (this.haveChanged) engine.withinMemory(() => engine.wasm.resetOwners(this.pointer, this.owners));
    this.haveChanged = false;
    return this.pointer;
  }
}
