import { Most } from '../../../src/base/most';
import { NO_OWNER } from '../../../src/engine/codes/events';
import { Operation } from '../../../src/trace/operation';
import { highOf, joinHalves, lowOf } from '../base/address';
import { Block } from '../base/block';
import { allocate } from '../base/heap';
import { addressOfRecord, coreOf, instructionOfRecord, operationOf } from '../core/batch';
import * as host from '../host/owners';

const MEMO_ENTRIES = 4096;
const PAGE_BITS = 12;

/** Consecutive addresses that have one owner. */
@unmanaged
class Stretch {
  first: u64 = 0;
  length: u32 = 0;
  owner: i32 = 0;
}

/**
 * Gives each record of a slice to an owner, such as a region or a line of source, and counts it there. JavaScript knows
 * the owners. This remembers its answers, since a pass over every record costs several times as much there.
 */
export class Owners {
  /** For no owner and then for each one: its reads and writes, and its fetches. */
  counts: Block<u64> = Block.of<u64>(0);
  private capacity: i32 = 0;
  private readonly memo: usize = allocate(MEMO_ENTRIES * offsetof<Stretch>());
  /** By core: the owner of its last fetch. */
  private readonly fetchOwners: Block<i32> = Block.of<i32>(Most.Cores);

  constructor(
    private readonly id: i32,
    /** By record. */
    readonly ofRecords: Block<i32>,
  ) {
    for (let core = 0; core < Most.Cores; core++) this.fetchOwners[core] = NO_OWNER;
  }

  /** The owners have changed, and there are now so many. */
  reset(owners: i32): void {
    memory.fill(this.memo, 0, MEMO_ENTRIES * offsetof<Stretch>());
    if (2 * (owners + 1) <= this.capacity) return;
    const counts = Block.of<u64>(4 * (owners + 1));
    memory.copy(changetype<usize>(counts), changetype<usize>(this.counts), this.capacity * sizeof<u64>());
    this.counts = counts;
    this.capacity = 4 * (owners + 1);
  }

  /** A record belongs to the owner of its first byte. */
  countByAddress(from: i32, to: i32): void {
    for (let record = from; record < to; record++) {
      const address = addressOfRecord(record);
      this.give(record, this.ownerOf(address, lowOf(address) >>> PAGE_BITS));
    }
  }

  /** A record belongs to the owner of its instruction: its `@` address, or else its core's last fetch. */
  countByInstruction(from: i32, to: i32, hasInstructions: bool): void {
    for (let record = from; record < to; record++) {
      const fetched = addressOfRecord(record);
      if (operationOf(record) == Operation.Fetch)
        this.fetchOwners[coreOf(record)] = this.ownerOf(fetched, lowOf(fetched));
      const named = hasInstructions ? instructionOfRecord(record) : 0;
      this.give(record, named != 0 ? this.ownerOf(named, lowOf(named)) : this.fetchOwners[coreOf(record)]);
    }
  }

  @inline
  private give(record: i32, owner: i32): void {
    this.ofRecords[record] = owner;
    this.counts[2 * (owner + 1) + i32(operationOf(record) == Operation.Fetch)] += 1;
  }

  @inline
  private ownerOf(address: u64, key: i32): i32 {
    const stretch = changetype<Stretch>(this.memo + ((key ^ (key >>> 12)) & (MEMO_ENTRIES - 1)) * offsetof<Stretch>());
    if (address - stretch.first >= stretch.length) this.ask(stretch, address);
    return stretch.owner;
  }

  private ask(stretch: Stretch, address: u64): void {
    stretch.owner = host.find(this.id, highOf(address), lowOf(address));
    const first = host.firstOfStretch(this.id);
    stretch.first = joinHalves(highOf(address), first);
    // A stretch of all 2^32 low halves loses its last, which is then asked for each time.
    stretch.length = min<u32>(host.lastOfStretch(this.id) - first, u32.MAX_VALUE - 1) + 1;
  }
}
