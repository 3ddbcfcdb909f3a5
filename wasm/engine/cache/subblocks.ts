import { log2, offsetIn } from '../base/address';
import { Block } from '../base/block';
import { Line } from '../base/line-table';
import { CacheSpec } from './spec';
import { Absence, TagStore } from './tag-store';

/** Some sub-blocks of a line, a bit for each. A line with no sub-blocks is one part. */
export type Parts = i32;

export const WHOLE_LINE: Parts = 1;

/** The lowest run of neighbouring parts. */
export function firstRunOf(parts: Parts): Parts {
  return parts & ~(parts + (parts & -parts));
}

/** In a line's row. */
@unmanaged
class SubblockPast {
  /** Those that the cache has been asked for. */
  seen: Parts = 0;
  /** Those that it lost to coherence or inclusion and has not had since, and the `Absence` of that loss. */
  lost: Parts = 0;
  lostTo: i32 = 0;
  /** Meaningful only while the shadow holds the line. */
  inShadow: Parts = 0;
}

/** What a cache, and its shadow, know of the sub-blocks of each line. */
export class Subblocks {
  /** By slot. */
  readonly valid: Block<Parts>;
  /** The dirty sub-blocks of the line that is about to be written back. */
  unsent: Parts = 0;
  /** By slot, and meaningful only while the line is dirty. */
  private readonly written: Block<Parts>;
  private readonly sizeBits: i32;
  private readonly field: usize;

  constructor(
    private readonly spec: CacheSpec,
    private readonly tags: TagStore,
  ) {
    this.valid = Block.of<Parts>(spec.slots);
    this.written = Block.of<Parts>(spec.slots);
    this.sizeBits = log2(spec.subblock);
    this.field = tags.lines.claim(offsetof<SubblockPast>());
  }

  get all(): Parts {
    return this.partsOf(0, this.spec.line);
  }

  /** Those that a range within one line touches. */
  partsOf(address: u64, size: i32): Parts {
    const offset = offsetIn(address, this.spec.line);
    return (-1 << (offset >> this.sizeBits)) & (-1 >>> (31 - ((offset + size - 1) >> this.sizeBits)));
  }

  offsetOfRun(run: Parts): i32 {
    return ctz(run) << this.sizeBits;
  }

  bytesOfRun(run: Parts): i32 {
    return popcnt(run) << this.sizeBits;
  }

  areValid(slot: i32, parts: Parts): bool {
    return (this.valid[slot] & parts) == parts;
  }

  dirtyParts(slot: i32): Parts {
    return this.tags.dirty[slot] ? this.written[slot] : 0;
  }

  /** Comes before the line is marked dirty. */
  noteWrite(slot: i32, address: u64, size: i32): void {
    this.written[slot] = this.dirtyParts(slot) | this.partsOf(address, size);
  }

  /** Follows the shadow's own look-up of the line. Returns whether the shadow held all of the parts. */
  lookInShadow(line: Line, hadLine: bool, parts: Parts, allocates: bool): bool {
    const past = this.pastOf(line);
    const had = hadLine ? past.inShadow : 0;
    if (allocates) past.inShadow = had | parts;
    return (had & parts) == parts;
  }

  /** Returns the `Absence` that gives a miss on some parts its class. */
  noteMiss(line: Line, parts: Parts): i32 {
    const past = this.pastOf(line);
    const isNew = (past.seen & parts) != parts;
    past.seen |= parts;
    return isNew ? Absence.NeverSeen : (past.lost & parts) != 0 ? past.lostTo : Absence.Seen;
  }

  noteLoss(line: Line, slot: i32, absence: i32): void {
    const past = this.pastOf(line);
    past.lost |= this.valid[slot];
    past.lostTo = absence;
  }

  validate(line: Line, slot: i32, parts: Parts): void {
    const past = this.pastOf(line);
    this.valid[slot] |= parts;
    past.lost &= ~parts;
    past.seen |= parts;
  }

  forget(line: Line): void {
    memory.fill(line + this.field, 0, offsetof<SubblockPast>());
  }

  swap(first: i32, second: i32): void {
    this.valid.swap(first, second);
    this.written.swap(first, second);
  }

  private pastOf(line: Line): SubblockPast {
    return changetype<SubblockPast>(line + this.field);
  }
}
