// Yeh and Patt's family. A history, global or the branch's own, picks a counter in one of some tables.
import type { Snapshot } from '../../base/snapshot';
import type { PredictorSpec } from '../../engine/machine';
import { Counters, type Predictor, type PredictorDefinition, type PredictorSettings, withOutcome } from './predictor';

const NO_OWNER = -1;

interface Variant {
  /** A table belongs to one branch, and starts afresh when another takes it. */
  hasOwners?: boolean;
  /** The address is combined with the history by exclusive or. */
  isHashed?: boolean;
}

class TwoLevel implements Predictor {
  private readonly bits: number;
  private readonly histories: Int32Array;
  private readonly counters: Counters;
  private readonly owners: Float64Array;

  constructor(
    { history, entries, tables }: PredictorSpec,
    private readonly variant: Variant,
  ) {
    this.bits = history;
    this.histories = new Int32Array(entries);
    this.counters = new Counters(tables << history);
    this.owners = new Float64Array(tables).fill(NO_OWNER);
  }

  predict(address: number): boolean {
    const table = address % this.owners.length;
    if (this.variant.hasOwners && this.owners[table] !== address) {
      this.owners[table] = address;
      this.counters.reset(table << this.bits, (table + 1) << this.bits);
    }
    return this.counters.isHigh(this.indexOf(address));
  }

  learn(address: number, isTaken: boolean): void {
    const row = address % this.histories.length;
    this.counters.move(this.indexOf(address), isTaken);
    this.histories[row] = withOutcome(this.histories[row], isTaken, this.bits);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.histories, this.owners);
    snapshot.parts([this.counters]);
  }

  private indexOf(address: number): number {
    const pattern = this.histories[address % this.histories.length] ^ (this.variant.isHashed ? address : 0);
    return ((address % this.owners.length) << this.bits) | (pattern & ((1 << this.bits) - 1));
  }
}

function twoLevel(
  name: string,
  description: string,
  defaults: PredictorSettings,
  variant: Variant = {},
): PredictorDefinition {
  return { name, description, defaults, create: (spec) => new TwoLevel(spec, variant) };
}

export const TWO_LEVEL = [
  twoLevel('gag', 'GAg: one history and one table', { history: 12 }),
  twoLevel('gas', 'GAs: one history, and a table for each set of addresses', { history: 6, tables: 64 }),
  twoLevel('gap', 'GAp: one history, and a table for each branch', { history: 6, tables: 256 }, { hasOwners: true }),
  twoLevel('pag', 'PAg: a history for each address, and one table', { history: 10, entries: 1024 }),
  twoLevel(
    'pap',
    'PAp: a history and a table for each branch',
    { history: 6, entries: 1024, tables: 256 },
    { hasOwners: true },
  ),
  twoLevel('gshare', 'One table, indexed by the history xor the address', { history: 12 }, { isHashed: true }),
  twoLevel('gselect', 'One table, indexed by address bits and the history side by side, as in GAs', {
    history: 6,
    tables: 64,
  }),
];
