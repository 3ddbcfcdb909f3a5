import { State } from '../../../src/engine/codes/coherence';
import { Block } from '../base/block';
import { Line, LineTable } from '../base/line-table';

const enum Field {
  /** The one domain that holds the line in E, O or M, plus one. */
  Owner,
  OwnerState,
  /** Where its `WriteHistory` is, or zero. */
  History,
  /** A bit for each domain. */
  Holders,
}

/**
 * Which domains hold each line, and in what state. Snooping uses it too, to skip the caches that would not answer. An
 * `entry` is a row of a line table. Caches share that table where they can, so a miss has found its entry already.
 */
export class Directory {
  private readonly field: usize;
  private readonly words: i32;

  constructor(
    domains: i32,
    readonly lines: LineTable,
  ) {
    const words = (domains + 31) >> 5;
    this.words = words;
    this.field = lines.claim((Field.Holders + words) * sizeof<i32>());
  }

  stateOf(entry: Line, domain: i32): State {
    const fields = this.fieldsOf(entry);
    if (fields[Field.Owner] == domain + 1) return fields[Field.OwnerState];
    return ((fields[Field.Holders + (domain >> 5)] >>> domain) & 1) != 0 ? State.S : State.I;
  }

  setState(entry: Line, domain: i32, state: State): void {
    const fields = this.fieldsOf(entry);
    if (state == State.I) fields[Field.Holders + (domain >> 5)] &= ~(1 << domain);
    else fields[Field.Holders + (domain >> 5)] |= 1 << domain;
    if (state > State.S) {
      fields[Field.Owner] = domain + 1;
      fields[Field.OwnerState] = state;
    } else if (fields[Field.Owner] == domain + 1) {
      fields[Field.Owner] = 0;
    }
  }

  /** -1 if there is none. */
  ownerOf(entry: Line): i32 {
    return this.fieldsOf(entry)[Field.Owner] - 1;
  }

  /** The first holder from `domain` on, or -1. */
  nextHolder(entry: Line, domain: i32): i32 {
    for (let word = domain >> 5, mask = -1 << domain; word < this.words; word++, mask = -1) {
      const bits = this.fieldsOf(entry)[Field.Holders + word] & mask;
      if (bits != 0) return 32 * word + ctz(bits);
    }
    return -1;
  }

  historyOf(entry: Line): usize {
    return this.fieldsOf(entry)[Field.History] as usize;
  }

  setHistory(entry: Line, history: usize): void {
    this.fieldsOf(entry)[Field.History] = history as i32;
  }

  @inline
  private fieldsOf(entry: Line): Block<i32> {
    return Block.at<i32>(entry + this.field);
  }
}
