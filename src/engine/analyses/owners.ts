import { BATCH_CAPACITY } from '../../trace/records';
import type { Engine } from '../bridge/engine';
import type { Pointer } from '../bridge/exports';

/** Knows who owns each address: which region, say, or which line of source. */
export interface OwnerFinder {
  /** An index from 0, or `NO_OWNER`. */
  ownerOf(high: number, low: number): number;
  /** The low halves of the first and last addresses, around the one last asked for, that have the same owner. */
  readonly stretchFirst: number;
  readonly stretchLast: number;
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

  recordsOf(owner: number): { data: number; fetches: number } {
    const { counts } = this;
    return { data: Number(counts[2 * owner + 2]), fetches: Number(counts[2 * owner + 3]) };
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
