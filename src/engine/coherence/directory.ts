import { AddressTable } from '../../base/address-table';
import { State } from './protocol';

const enum Field {
  /** The one domain that holds the line in E, O or M, plus one. */
  Owner = 2,
  OwnerState,
  /** Where `WriteHistory` keeps the line, or zero. */
  History,
  /** A bit for each domain. */
  Holders,
}

/** Which domains hold each line, and in what state. Snooping uses it too, to skip the caches that would not answer. */
export class Directory extends AddressTable {
  private readonly words: number;

  constructor(domains: number, lineSize: number) {
    super(Field.Holders + Math.ceil(domains / 32), 31 - Math.clz32(lineSize));
    this.words = Math.ceil(domains / 32) | 0;
  }

  stateOf(entry: number, domain: number): State {
    const { rows } = this;
    if (rows[entry + Field.Owner] === domain + 1) return rows[entry + Field.OwnerState];
    return (rows[entry + Field.Holders + (domain >> 5)] >>> domain) & 1 ? State.S : State.I;
  }

  setState(entry: number, domain: number, state: State): void {
    const { rows } = this;
    if (state === State.I) rows[entry + Field.Holders + (domain >> 5)] &= ~(1 << domain);
    else rows[entry + Field.Holders + (domain >> 5)] |= 1 << domain;
    if (state > State.S) {
      rows[entry + Field.Owner] = domain + 1;
      rows[entry + Field.OwnerState] = state;
    } else if (rows[entry + Field.Owner] === domain + 1) {
      rows[entry + Field.Owner] = 0;
    }
  }

  /** -1 if there is none. */
  ownerOf(entry: number): number {
    return this.rows[entry + Field.Owner] - 1;
  }

  /** The first holder from `domain` on, or -1. */
  nextHolder(entry: number, domain: number): number {
    for (let word = domain >> 5, mask = -1 << domain; word < this.words; word++, mask = -1) {
      const bits = this.rows[entry + Field.Holders + word] & mask;
      if (bits !== 0) return 32 * word + 31 - Math.clz32(bits & -bits);
    }
    return -1;
  }

  historyOf(entry: number): number {
    return this.rows[entry + Field.History];
  }

  setHistory(entry: number, history: number): void {
    this.rows[entry + Field.History] = history;
  }
}
