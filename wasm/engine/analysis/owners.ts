import { Most } from '../../../src/base/most';
import { NO_OWNER, OwnerField } from '../../../src/engine/codes/events';
import { Outcome, ResultLayout } from '../../../src/engine/codes/results';
import { MachineTrait } from '../../../src/engine/codes/settings';
import { BATCH_CAPACITY, Operation } from '../../../src/trace/operation';
import { highOf, lowOf, straddles } from '../base/address';
import { Block } from '../base/block';
import { allocate } from '../base/heap';
import { machineIs } from '../base/traits';
import {
  addressOfRecord,
  coreOf,
  highOfRecord,
  instructionOfRecord,
  listed,
  lowOfRecord,
  operationOf,
  results,
  sizeOf,
  ticks,
} from '../core/batch';
import * as host from '../host/owners';

const MEMO_ENTRIES = 4096;
const PAGE_BITS = 12;

/** Consecutive addresses that have one owner. */
@unmanaged
class Stretch {
  high: i32 = 0;
  first: i32 = 0;
  length: u32 = 0;
  owner: i32 = 0;

  /** The only one in a memo that could be for a key. */
  @inline
  static in(memo: usize, key: i32): Stretch {
    return changetype<Stretch>(memo + ((key ^ (key >>> 12)) & (MEMO_ENTRIES - 1)) * offsetof<Stretch>());
  }

  /** Zero if it has the address. */
  @inline
  differenceFrom(high: i32, low: i32): i32 {
    return (high ^ this.high) | i32(((low - this.first) as u32) >= this.length);
  }
}

/**
 * Gives each record of a slice to an owner, such as a region or a line of source, and counts it there. JavaScript knows
 * the owners. This remembers its answers, since a pass over every record costs several times as much there.
 */
export class Owners {
  /** For no owner and then for each one: its reads and writes, and its fetches. */
  counts: Block<u64> = Block.of<u64>(0);
  /** Likewise, the `OwnerField`s of the records that are listed. */
  listedTotals: Block<f64> = Block.of<f64>(0);
  /** Of the last `countListed`: the reads and writes that missed and have an owner. */
  readonly dataMisses: Block<i32> = Block.of<i32>(BATCH_CAPACITY);
  private capacity: i32 = 0;
  private readonly memo: usize = allocate(MEMO_ENTRIES * offsetof<Stretch>());
  /** By core: the owner of its last fetch. */
  private readonly fetchOwners: Block<i32> = Block.of<i32>(Most.Cores);
  /** By record. */
  readonly ofRecords: Block<i32> = Block.of<i32>(BATCH_CAPACITY);

  constructor(private readonly id: i32) {
    for (let core = 0; core < Most.Cores; core++) this.fetchOwners[core] = NO_OWNER;
  }

  /** The owners have changed, and there are now so many. */
  reset(owners: i32): void {
    const rows = this.capacity;
    memory.fill(this.memo, 0, MEMO_ENTRIES * offsetof<Stretch>());
    if (owners < rows) return;
    this.capacity = 2 * (owners + 1);
    this.counts = this.counts.widened(2 * rows, 2 * this.capacity);
    this.listedTotals = this.listedTotals.widened(OwnerField.Width * rows, OwnerField.Width * this.capacity);
  }

  /** A record belongs to the owner of its first byte. */
  countByAddress(from: i32, to: i32): void {
    for (let record = from; (record = this.giveByAddress(record, to)) < to;)
      this.ask(addressOfRecord(record), lowOfRecord(record) >>> PAGE_BITS);
  }

  /** A record belongs to the owner of its instruction: its `@` address, or else its core's last fetch. */
  countByInstruction(from: i32, to: i32, hasInstructions: bool): void {
    for (let record = from; (record = this.giveByLastFetch(record, to, !hasInstructions)) < to;)
      this.ask(addressOfRecord(record), lowOfRecord(record));
    if (!hasInstructions) return;
    for (let record = from; (record = this.giveByNamedInstruction(record, to)) < to;)
      this.ask(instructionOfRecord(record), lowOf(instructionOfRecord(record)));
  }

  /** Returns how many `dataMisses` there are. With `onlyServed`, a record that no cache took loses its owner. */
  countListed(listedCount: i32, onlyServed: bool, dataLine: i32, fetchLine: i32): i32 {
    const ofRecords = this.ofRecords;
    const totals = this.listedTotals;
    const dataMisses = this.dataMisses;
    let missCount = 0;
    for (let nth = 0; nth < listedCount; nth++) {
      const record = listed[nth];
      const owner = ofRecords[record];
      if (owner == NO_OWNER) continue;
      const row = OwnerField.Width * (owner + 1);
      const isFetch = operationOf(record) == Operation.Fetch;
      const outcome = min(results[record] & ResultLayout.OutcomeMask, Outcome.Skipped);
      totals[row + (isFetch ? OwnerField.Fetches : OwnerField.Data) + outcome] += 1;
      // The hit filter takes no modify, so all are listed.
      if (operationOf(record) == Operation.Modify) totals[row + OwnerField.Modifies] += 1;
      if (straddles(lowOfRecord(record), sizeOf(record), isFetch ? fetchLine : dataLine))
        totals[row + OwnerField.Straddles + i32(isFetch)] += 1;
      if (outcome == Outcome.Skipped && onlyServed) ofRecords[record] = NO_OWNER;
      else totals[row + OwnerField.Ticks] += ticks[record];
      if (!isFetch && outcome != Outcome.Hit && outcome != Outcome.Skipped) dataMisses[missCount++] = record;
    }
    return missCount;
  }

  // Each of the next three returns the first record that the memo has no answer for. A call would slow their loops.

  private giveByAddress(from: i32, to: i32): i32 {
    const memo = this.memo;
    const counts = this.counts;
    const ofRecords = this.ofRecords;
    for (let record = from; record < to; record++) {
      const stretch = Stretch.in(memo, lowOfRecord(record) >>> PAGE_BITS);
      const owner = stretch.owner;
      if (stretch.differenceFrom(highOfRecord(record), lowOfRecord(record)) != 0) return record;
      counts[placeOf(owner, operationOf(record))] += 1;
      ofRecords[record] = owner;
    }
    return to;
  }

  private giveByLastFetch(from: i32, to: i32, isFinal: bool): i32 {
    const memo = this.memo;
    const counts = this.counts;
    const ofRecords = this.ofRecords;
    const fetchOwners = this.fetchOwners;
    const hasManyCores = machineIs(MachineTrait.ManyCores);
    let owner = fetchOwners[0];
    let record = from;
    for (; record < to; record++) {
      // A mask stands in for a branch on the operation, which could not be predicted.
      const operation = operationOf(record);
      const fetchMask = -i32(operation == Operation.Fetch);
      const low = lowOfRecord(record) & fetchMask;
      const stretch = Stretch.in(memo, low);
      if ((stretch.differenceFrom(highOfRecord(record), low) & fetchMask) != 0) break;
      if (hasManyCores) owner = fetchOwners[coreOf(record)];
      owner ^= (owner ^ stretch.owner) & fetchMask;
      if (hasManyCores) fetchOwners[coreOf(record)] = owner;
      if (isFinal) counts[placeOf(owner, operation)] += 1;
      ofRecords[record] = owner;
    }
    if (!hasManyCores) fetchOwners[0] = owner;
    return record;
  }

  private giveByNamedInstruction(from: i32, to: i32): i32 {
    const memo = this.memo;
    const counts = this.counts;
    const ofRecords = this.ofRecords;
    for (let record = from; record < to; record++) {
      const address = instructionOfRecord(record);
      if (address != 0) {
        const stretch = Stretch.in(memo, lowOf(address));
        if (stretch.differenceFrom(highOf(address), lowOf(address)) != 0) return record;
        ofRecords[record] = stretch.owner;
      }
      counts[placeOf(ofRecords[record], operationOf(record))] += 1;
    }
    return to;
  }

  private ask(address: u64, key: i32): void {
    const stretch = Stretch.in(this.memo, key);
    const low = lowOf(address);
    stretch.owner = host.find(this.id, highOf(address), low);
    stretch.high = highOf(address);
    // It is cut at a multiple of 2^31, so that its length fits.
    stretch.first = max<u32>(host.firstOfStretch(this.id), low & ~i32.MAX_VALUE);
    stretch.length = min<u32>(host.lastOfStretch(this.id), low | i32.MAX_VALUE) - stretch.first + 1;
  }
}

/** In `counts`. */
function placeOf(owner: i32, operation: Operation): i32 {
  return 2 * (owner + 1) + i32(operation == Operation.Fetch);
}
