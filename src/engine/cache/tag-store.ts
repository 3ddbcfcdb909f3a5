import type { Snapshot, Stateful } from '../../base/snapshot';
import type { CacheSpec } from '../machine';
import { policyNamed } from '../replacement';
import type { DecisionLog } from '../replacement/decision-log';
import { LockedWays } from '../replacement/locked-ways';
import type { NextUseTable } from '../replacement/next-use-table';
import type { Access, ReplacementPolicy } from '../replacement/policy';
import type { LineTable } from './line-table';
import { SlotLog } from './slot-log';

export const NO_SLOT = -1;

/** Why a cache does not hold a line. It is kept where the line's slot would be. */
export const enum Absence {
  NeverSeen = 0,
  /** The line has been asked for, and was evicted or never taken in. */
  Seen = -1,
  /** An inclusive cache below evicted it. */
  Excluded = -2,
  /** Another core wrote it. Subtract the time at which that was. */
  Written = -3,
}

export interface TagStoreWiring {
  spec: CacheSpec;
  lines: LineTable;
  decisions: DecisionLog;
  /** For a policy that looks ahead. */
  nextUses?: NextUseTable;
}

/**
 * Which line is in each slot of a cache, whether it is dirty, and the policy that orders them. Way `w` of set `s` is slot
 * `s * ways + w`. The slots of a victim cache come after those, so that snoops and flushes find its lines like any others.
 */
export class TagStore implements Stateful {
  /** A row of the line table, or zero for an invalid way. */
  readonly slots: Int32Array;
  /** Set it with `markDirty`. */
  readonly dirty: Uint8Array;
  /** How many slots are ways of a set. */
  readonly waySlots: number;
  readonly locks: LockedWays | undefined;
  readonly policy: ReplacementPolicy;
  private readonly lines: LineTable;
  private readonly decisions: DecisionLog;
  private readonly ways: number;
  private readonly offsetMask: number;
  /** Of a line's row: its slot plus one, or an `Absence`. */
  private readonly field: number;
  private readonly validCounts: Int32Array;
  /** No way below this is invalid, which keeps the search short in a large set. */
  private readonly searchFrom: Int32Array;
  private readonly filled = new SlotLog();
  private readonly dirtied = new SlotLog();

  constructor({ spec, lines, decisions, nextUses }: TagStoreWiring) {
    const { sets, ways, victim, seed } = spec;
    this.lines = lines;
    this.decisions = decisions;
    // `| 0` makes V8 keep these as integers, however they were computed.
    this.ways = ways | 0;
    this.waySlots = (sets * ways) | 0;
    this.offsetMask = (spec.line - 1) | 0;
    this.field = lines.claimFields(1);
    this.slots = new Int32Array(sets * ways + victim);
    this.dirty = new Uint8Array(sets * ways + victim);
    this.validCounts = new Int32Array(sets);
    this.searchFrom = new Int32Array(sets);
    this.locks = spec.lock.length > 0 ? new LockedWays(spec, lines) : undefined;
    const lookahead = nextUses && { nextUses, lines };
    const context = { sets: sets | 0, ways: ways | 0, seed, locks: this.locks, lookahead };
    this.policy = policyNamed(spec.replacement).create(context);
  }

  slotOf(line: number): number {
    const value = this.lines.rows[line + this.field];
    return value > 0 ? value - 1 : NO_SLOT;
  }

  /** Of the line that holds an address. */
  slotAt(high: number, low: number): number {
    return this.slotOf(this.lines.find(high, low & ~this.offsetMask));
  }

  /** Positive for a line that is here. */
  absenceOf(line: number): number {
    return this.lines.rows[line + this.field];
  }

  noteAbsence(line: number, absence: number): void {
    this.lines.rows[line + this.field] = absence;
  }

  isInVictimCache(slot: number): boolean {
    return slot >= this.waySlots;
  }

  isFull(set: number): boolean {
    return this.validCounts[set] === this.ways;
  }

  touch(set: number, slot: number, access: Access): void {
    this.policy.onHit?.(set, slot - set * this.ways, access);
  }

  /** The slot of a full set that the policy gives up. */
  chooseVictim(set: number, access: Access): number {
    return set * this.ways + this.decisions.settle(this.policy.chooseVictim(set, access));
  }

  /** Takes the lowest invalid way of a set that is not full, and returns its slot. */
  claimInvalid(set: number): number {
    const first = set * this.ways;
    let way = this.searchFrom[set];
    while (this.slots[first + way] !== 0) way++;
    this.validCounts[set]++;
    this.searchFrom[set] = way + 1;
    this.filled.note(first + way);
    return first + way;
  }

  /** Puts a clean line in a claimed slot, or in place of a victim. */
  fill(set: number, slot: number, line: number, access: Access): void {
    const { rows } = this.lines;
    const replaced = this.slots[slot];
    if (replaced !== 0) rows[replaced + this.field] = Absence.Seen;
    rows[line + this.field] = slot + 1;
    this.slots[slot] = line;
    this.dirty[slot] = 0;
    this.locks?.noteFill(slot, line);
    this.policy.onFill?.(set, slot - set * this.ways, line, access);
  }

  markDirty(slot: number): void {
    this.dirty[slot] = 1;
    this.dirtied.note(slot);
  }

  /** Either slot may be empty. The caller keeps the count of a set's valid ways right. */
  swap(first: number, second: number): void {
    const { slots, dirty } = this;
    const [line, wasDirty] = [slots[first], dirty[first]];
    this.place(first, slots[second], dirty[second]);
    this.place(second, line, wasDirty);
  }

  /** Empties a slot, and tells neither its set nor the policy. */
  clear(slot: number): void {
    if (this.slots[slot] !== 0) this.noteAbsence(this.slots[slot], Absence.Seen);
    this.place(slot, 0, 0);
  }

  /** Empties a way for a fill that follows. */
  free(set: number, slot: number): void {
    this.clear(slot);
    this.validCounts[set]--;
    this.searchFrom[set] = Math.min(this.searchFrom[set], slot - set * this.ways);
  }

  /** Empties a way that the policy did not choose. */
  invalidate(slot: number): void {
    const set = Math.floor(slot / this.ways);
    this.free(set, slot);
    this.policy.onInvalidate?.(set, slot - set * this.ways);
  }

  /** Lowest first. The caller empties each of them. */
  takeValidSlots(): number[] {
    return this.filled.take(this.slots);
  }

  /** From the last set to the first, and oldest first within a set, as Dinero IV flushes. The caller cleans each of them. */
  takeDirtyWays(): number[] {
    const waysBySet = new Map<number, number[]>();
    for (const slot of this.dirtied.take(this.dirty).filter((each) => !this.isInVictimCache(each))) {
      const set = Math.floor(slot / this.ways);
      if (!waysBySet.get(set)?.push(slot % this.ways)) waysBySet.set(set, [slot % this.ways]);
    }
    return [...waysBySet].reverse().flatMap(([set, ways]) => {
      const ordered = ways.length > 1 ? (this.policy.sortOldestFirst?.(set, ways) ?? ways) : ways;
      return ordered.map((way) => set * this.ways + this.decisions.settle(way));
    });
  }

  saveState(snapshot: Snapshot): void {
    snapshot.arrays(this.slots, this.dirty, this.validCounts, this.searchFrom);
    snapshot.parts([this.lines, this.locks, this.policy, this.decisions, this.filled, this.dirtied]);
  }

  private place(slot: number, line: number, dirty: number): void {
    this.slots[slot] = line;
    this.dirty[slot] = dirty;
    if (line === 0) return this.locks?.noteVacancy(slot);
    this.lines.rows[line + this.field] = slot + 1;
    this.locks?.noteFill(slot, line);
    this.filled.note(slot);
    if (dirty !== 0) this.dirtied.note(slot);
  }
}
