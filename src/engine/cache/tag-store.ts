import { LineField, type LineTable } from './line-table';
import type { CacheSpec } from '../machine';
import { LockedWays } from '../replacement/locked-ways';

export const NO_SLOT = -1;

/**
 * Which line is in each slot of a cache, and whether it is dirty. Way `w` of set `s` is slot `s * ways + w`. The slots
 * of a victim cache come after those, so that snoops, flushes and inclusion find its lines like any others.
 */
export class Contents {
  /** A row of the line table, or zero for an invalid way. */
  readonly slots: Int32Array;
  readonly dirty: Uint8Array;
  /** How many slots are ways of a set. */
  readonly waySlots: number;
  readonly locks: LockedWays | undefined;
  private readonly ways: number;
  private readonly field: number;
  private readonly validCounts: Int32Array;
  /** No way below this is invalid, which keeps the search short in a large set. */
  private readonly searchFrom: Int32Array;

  constructor(
    spec: CacheSpec,
    private readonly lines: LineTable,
    firstField: number,
  ) {
    const { sets, ways, victim } = spec;
    this.ways = ways | 0;
    this.waySlots = (sets * ways) | 0;
    this.locks = spec.lock.length > 0 ? new LockedWays(spec, lines) : undefined;
    this.field = firstField + LineField.Slot;
    this.slots = new Int32Array(sets * ways + victim);
    this.dirty = new Uint8Array(sets * ways + victim);
    this.validCounts = new Int32Array(sets);
    this.searchFrom = new Int32Array(sets);
  }

  slotOf(line: number): number {
    const slot = this.lines.rows[line + this.field] - 1;
    return slot >= 0 && this.slots[slot] === line ? slot : NO_SLOT;
  }

  isFull(set: number): boolean {
    return this.validCounts[set] === this.ways;
  }

  /** Takes the lowest invalid way of a set that is not full, and returns its slot. */
  claimInvalid(set: number): number {
    const first = set * this.ways;
    let way = this.searchFrom[set];
    while (this.slots[first + way] !== 0) way++;
    this.validCounts[set]++;
    this.searchFrom[set] = way + 1;
    return first + way;
  }

  put(slot: number, line: number): void {
    this.slots[slot] = line;
    this.dirty[slot] = 0;
    this.lines.rows[line + this.field] = slot + 1;
    this.locks?.noteFill(slot, line);
  }

  /** Either slot may be empty. The caller keeps the count of a set's valid ways right. */
  swap(first: number, second: number): void {
    const { slots, dirty } = this;
    const [line, wasDirty] = [slots[first], dirty[first]];
    this.place(first, slots[second], dirty[second]);
    this.place(second, line, wasDirty);
  }

  private place(slot: number, line: number, dirty: number): void {
    if (line === 0) this.clear(slot);
    else this.put(slot, line);
    this.dirty[slot] = dirty;
  }

  clear(slot: number): void {
    this.slots[slot] = 0;
    this.dirty[slot] = 0;
    this.locks?.noteVacancy(slot);
  }

  empty(set: number, slot: number): void {
    this.clear(slot);
    this.validCounts[set]--;
    this.searchFrom[set] = Math.min(this.searchFrom[set], slot - set * this.ways);
  }

  validSlots(): number[] {
    const valid: number[] = [];
    for (let set = 0; set < this.validCounts.length; set++) {
      for (let slot = set * this.ways, left = this.validCounts[set]; left > 0; slot++) {
        if (this.slots[slot] === 0) continue;
        valid.push(slot);
        left--;
      }
    }
    for (let slot = this.waySlots; slot < this.slots.length; slot++) if (this.slots[slot] !== 0) valid.push(slot);
    return valid;
  }
}
