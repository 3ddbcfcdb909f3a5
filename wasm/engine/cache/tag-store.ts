import { NO_SLOT } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { alignDown } from '../base/address';
import { BitSets, NO_MEMBER } from '../base/bit-sets';
import { Block } from '../base/block';
import { Line, LineTable } from '../base/line-table';
import { List } from '../base/list';
import { sortKeys } from '../base/sort';
import { anyCacheIs } from '../base/traits';
import { Access } from '../core/access';
import { createPolicy } from '../replacement/create';
import { LockedWays } from '../replacement/locked-ways';
import { OldestFirst } from '../replacement/ordered';
import { Policy } from '../replacement/policy';
import { CacheSpec } from './spec';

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

/** A sort key has a slot in this many low bits. */
const SLOT_BITS: u64 = 26;

/**
 * Which line is in each slot of a cache, whether it is dirty, and the policy that orders them. Way `w` of set `s` is slot
 * `s * ways + w`. The slots of a victim cache come after those, so that snoops and flushes find its lines like any others.
 */
export class TagStore {
  /** Zero for an invalid way. */
  readonly slots: Block<Line>;
  /** Set it with `markDirty`. */
  readonly dirty: Block<bool>;
  private readonly ownLocks: LockedWays | null;
  readonly policy: Policy;
  /** The same policy, if it is LRU or FIFO. Most are, and a virtual call would cost more than their work. */
  private readonly oldestFirst: OldestFirst | null;
  private readonly ways: i32;
  private readonly waySlots: i32;
  /** In a line's row: its slot plus one, or an `Absence`. */
  private readonly field: usize;
  private readonly validCounts: Block<i32>;
  /** No way below this is invalid, which keeps the search short in a large set. */
  private readonly searchFrom: Block<i32>;
  /** The slots that have been filled, and written, since the whole cache was last invalidated, and flushed. */
  private readonly filled: BitSets;
  private readonly written: BitSets;

  constructor(
    readonly spec: CacheSpec,
    readonly lines: LineTable,
  ) {
    const locks = spec.is(CacheTrait.HasLocks) ? new LockedWays(spec) : null;
    const policy = createPolicy(spec, locks);
    this.slots = Block.of<Line>(spec.slots);
    this.dirty = Block.of<bool>(spec.slots);
    this.ownLocks = locks;
    this.policy = policy;
    this.oldestFirst = policy instanceof OldestFirst ? changetype<OldestFirst>(policy) : null;
    this.ways = spec.ways;
    this.waySlots = spec.sets * spec.ways;
    this.field = lines.claim(sizeof<i32>());
    this.validCounts = Block.of<i32>(spec.sets);
    this.searchFrom = Block.of<i32>(spec.sets);
    this.filled = new BitSets(1, spec.slots);
    this.written = new BitSets(1, spec.slots);
  }

  @inline
  get locks(): LockedWays | null {
    return anyCacheIs(CacheTrait.HasLocks) ? this.ownLocks : null;
  }

  @inline
  slotOf(line: Line): i32 {
    const value = this.absenceOf(line);
    return value > 0 ? value - 1 : NO_SLOT;
  }

  /** Of the line that holds an address. */
  @inline
  slotAt(address: u64): i32 {
    return this.slotOf(this.lines.find(alignDown(address, this.spec.line)));
  }

  /** Positive for a line that is here. */
  @inline
  absenceOf(line: Line): i32 {
    return load<i32>(line + this.field);
  }

  @inline
  noteAbsence(line: Line, absence: i32): void {
    store<i32>(line + this.field, absence);
  }

  @inline
  isInVictimCache(slot: i32): bool {
    return anyCacheIs(CacheTrait.HasVictimCache) && slot >= this.waySlots;
  }

  @inline
  isFull(set: i32): bool {
    return this.validCounts[set] == this.ways;
  }

  /** Comes first in every demand access. */
  @inline
  noteAccess(line: Line, access: Access): void {
    if (this.spec.is(CacheTrait.PolicyHearsAccesses)) this.policy.onAccess(line, access);
  }

  @inline
  touch(set: i32, slot: i32, access: Access): void {
    const way = slot - set * this.ways;
    const oldestFirst = this.oldestFirst;
    if (oldestFirst) oldestFirst.onHit(set, way, access);
    else this.policy.onHit(set, way, access);
  }

  /** The slot of a full set that the policy gives up. */
  @inline
  chooseVictim(set: i32, access: Access): i32 {
    const oldestFirst = this.oldestFirst;
    const way = oldestFirst ? oldestFirst.chooseVictim(set, access) : this.policy.chooseVictim(set, access);
    return set * this.ways + way;
  }

  /** Takes the lowest invalid way of a set that is not full, and returns its slot. */
  claimInvalid(set: i32): i32 {
    const first = set * this.ways;
    let way = this.searchFrom[set];
    while (this.slots[first + way] != 0) way++;
    this.validCounts[set] += 1;
    this.searchFrom[set] = way + 1;
    this.filled.add(0, first + way);
    return first + way;
  }

  /** Puts a clean line in a claimed slot, or in place of a victim. */
  @inline
  fill(set: i32, slot: i32, line: Line, access: Access): void {
    const replaced = this.slots[slot];
    if (replaced != 0) this.noteAbsence(replaced, Absence.Seen);
    this.put(slot, line);
    const way = slot - set * this.ways;
    const oldestFirst = this.oldestFirst;
    if (oldestFirst) oldestFirst.onFill(set, way, line, access);
    else this.policy.onFill(set, way, line, access);
  }

  @inline
  markDirty(slot: i32): void {
    if (!this.dirty[slot]) this.written.add(0, slot);
    this.dirty[slot] = true;
  }

  /** Either slot may be empty. The caller keeps the count of a set's valid ways right. */
  swap(first: i32, second: i32): void {
    const line = this.slots[first];
    const wasDirty = this.dirty[first];
    this.move(first, this.slots[second], this.dirty[second]);
    this.move(second, line, wasDirty);
  }

  /** Empties a slot, and tells neither its set nor the policy. */
  clear(slot: i32): void {
    if (this.slots[slot] != 0) this.noteAbsence(this.slots[slot], Absence.Seen);
    this.put(slot, 0);
  }

  /** Empties a way for a fill that follows. */
  free(set: i32, slot: i32): void {
    this.clear(slot);
    this.validCounts[set] -= 1;
    this.searchFrom[set] = min(this.searchFrom[set], slot - set * this.ways);
  }

  /** Empties a way that the policy did not choose. */
  invalidate(slot: i32): void {
    const set = slot / this.ways;
    this.free(set, slot);
    this.policy.onInvalidate(set, slot - set * this.ways);
  }

  /** The lowest valid slot, which the caller must empty, or `NO_SLOT`. */
  takeValidSlot(): i32 {
    let slot: i32;
    do slot = this.filled.takeLowest(0);
    while (slot != NO_MEMBER && this.slots[slot] == 0);
    return slot == NO_MEMBER ? NO_SLOT : slot;
  }

  /**
   * Lists the dirty ways, which the caller must clean from the end of the list. That is from the last set to the first,
   * and oldest first within a set, as Dinero IV flushes. The order decides what misses below.
   */
  takeDirtyWays(slots: List<u64>): void {
    for (let slot = this.written.takeLowest(0); slot != NO_MEMBER; slot = this.written.takeLowest(0))
      if (this.dirty[slot] && !this.isInVictimCache(slot)) slots.push(slot);
    for (let from = 0, to = 0; from < slots.length; from = to) {
      const set = (slots[from] as i32) / this.ways;
      while (to < slots.length && (slots[to] as i32) / this.ways == set) to++;
      this.sortNewestFirst(set, Block.at<u64>(changetype<usize>(slots.items) + (from as usize) * 8), to - from);
    }
  }

  private sortNewestFirst(set: i32, slots: Block<u64>, count: i32): void {
    for (let nth = 0; nth < count; nth++)
      slots[nth] = ~((this.policy.ageStamp(set, (slots[nth] as i32) - set * this.ways) << SLOT_BITS) | slots[nth]);
    sortKeys(slots, count);
    for (let nth = 0; nth < count; nth++) slots[nth] = ~slots[nth] & ((1 << SLOT_BITS) - 1);
  }

  private move(slot: i32, line: Line, isDirty: bool): void {
    this.put(slot, line);
    this.filled.add(0, slot);
    if (isDirty) this.markDirty(slot);
  }

  @inline
  private put(slot: i32, line: Line): void {
    const locks = this.locks;
    this.slots[slot] = line;
    this.dirty[slot] = false;
    if (line != 0) store<i32>(line + this.field, slot + 1);
    if (locks) locks.note(slot, line);
  }
}
