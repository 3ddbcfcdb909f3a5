import type { LineTable } from '../cache/line-table';
import { State } from './protocol';

const enum Field {
  /** The one domain that holds the line in E, O or M, plus one. */
  Owner,
  OwnerState,
  /** Where `WriteHistory` keeps the line, or zero. */
  History,
  /** A bit for each domain. */
  Holders,
}

/**
 * Which domains hold each line, and in what state. Snooping uses it too, to skip the caches that would not answer. An
 * `entry` is a row of a line table. Caches share that table where they can, so a miss has found its entry already.
 */
export class Directory {
  private readonly field: number;
  private readonly words: number;

  constructor(
    domains: number,
    readonly lines: LineTable,
  ) {
    this.words = Math.ceil(domains / 32) | 0;
    this.field = lines.claimFields(Field.Holders + this.words);
  }

  /** Zero, which has no holder, for a line that has never been asked for. */
  find(high: number, low: number): number {
    return this.lines.find(high, low);
  }

  findOrAdd(high: number, low: number): number {
    return this.lines.findOrAdd(high, low);
  }

  stateOf(entry: number, domain: number): State {
    const { rows } = this.lines;
    const fields = entry + this.field;
    if (rows[fields + Field.Owner] === domain + 1) return rows[fields + Field.OwnerState];
    return (rows[fields + Field.Holders + (domain >> 5)] >>> domain) & 1 ? State.S : State.I;
  }

  setState(entry: number, domain: number, state: State): void {
    const { rows } = this.lines;
    const fields = entry + this.field;
    if (state === State.I) rows[fields + Field.Holders + (domain >> 5)] &= ~(1 << domain);
    else rows[fields + Field.Holders + (domain >> 5)] |= 1 << domain;
    if (state > State.S) {
      rows[fields + Field.Owner] = domain + 1;
      rows[fields + Field.OwnerState] = state;
    } else if (rows[fields + Field.Owner] === domain + 1) {
      rows[fields + Field.Owner] = 0;
    }
  }

  /** -1 if there is none. */
  ownerOf(entry: number): number {
    return this.lines.rows[entry + this.field + Field.Owner] - 1;
  }

  /** The first holder from `domain` on, or -1. */
  nextHolder(entry: number, domain: number): number {
    for (let word = domain >> 5, mask = -1 << domain; word < this.words; word++, mask = -1) {
      const bits = this.lines.rows[entry + this.field + Field.Holders + word] & mask;
      if (bits !== 0) return 32 * word + 31 - Math.clz32(bits & -bits);
    }
    return -1;
  }

  historyOf(entry: number): number {
    return this.lines.rows[entry + this.field + Field.History];
  }

  setHistory(entry: number, history: number): void {
    this.lines.rows[entry + this.field + Field.History] = history;
  }
}
