import type { CacheSpec } from '../machine';
import type { PolicyDefinition } from '../replacement/policy';

const enum Field {
  High,
  Low,
  Allows,
  /** Where the log has the entry's last hit. */
  LastLogged,
  Set,
  Slot,
  Width = 8,
}

/** Which accesses may take the short cut. */
const enum Allows {
  Nothing,
  Reads,
  Writes,
}

const LOG_LENGTH = 2048;
export const NOT_HOT = -1;

export interface HitReplayer {
  replayHit(set: number, slot: number): void;
}

/**
 * The short cut for hits in a first-level cache: a direct-mapped list of lines that it holds. A hit here is only
 * logged. Before the cache does anything else it replays the last hit on each line, in order, which leaves a policy
 * like LRU in the same state as every hit would have. For a policy that counts hits, it replays them all.
 */
export class HotLines {
  readonly lineSize: number;
  readonly replaysEveryHit: boolean;
  private readonly logsFirstHit: boolean;
  private readonly lineBits: number;
  private readonly mask: number;
  private readonly entries: Int32Array;
  /** The entry that each slot's line was last listed in. */
  private readonly entryOfSlot: Int32Array;
  private readonly log = new Int32Array(LOG_LENGTH);
  private logged = 0;
  private isOff = false;
  /** A hit on the line that was accessed last changes nothing, and is not logged. */
  private lastEntry = NOT_HOT;

  /** `capacity` is a power of two. With 1, only repeats of the last line take the short cut. */
  constructor(
    { sets, ways, victim, line }: CacheSpec,
    capacity: number,
    { skippableHits, needsFirstHit = false }: Pick<PolicyDefinition, 'skippableHits' | 'needsFirstHit'>,
    private readonly cache: HitReplayer,
  ) {
    this.replaysEveryHit = skippableHits === 'none';
    this.logsFirstHit = needsFirstHit || this.replaysEveryHit;
    this.lineSize = line | 0;
    this.lineBits = 31 - Math.clz32(line);
    this.mask = (capacity - 1) | 0;
    this.entries = new Int32Array(capacity * Field.Width);
    this.entryOfSlot = new Int32Array(sets * ways + victim);
  }

  get isForRepeats(): boolean {
    return this.mask === 0;
  }

  /** If the address is in a hot line, notes the hit and returns the line's entry. */
  hit(high: number, low: number, isWrite: boolean): number {
    const { entries } = this;
    const entry = this.entryOf(low);
    const isListed =
      entries[entry + Field.Low] === (low & ~(this.lineSize - 1)) && entries[entry + Field.High] === high;
    if (!isListed || entries[entry + Field.Allows] < (isWrite ? Allows.Writes : Allows.Reads)) return NOT_HOT;
    if (entry !== this.lastEntry) {
      if (this.logged === LOG_LENGTH) return NOT_HOT;
      if (!this.replaysEveryHit) this.lastEntry = entry;
      entries[entry + Field.LastLogged] = this.logged;
      this.log[this.logged++] = entry;
    }
    return entry;
  }

  /** For a hit whose record must go the long way after all. */
  takeBackHit(): void {
    if (this.replaysEveryHit) this.logged--;
  }

  slotOf(entry: number): number {
    return this.entries[entry + Field.Slot];
  }

  setOf(entry: number): number {
    return this.entries[entry + Field.Set];
  }

  /** Brings the cache's policy and shadow up to date. */
  replay(): void {
    const { entries, log, logged } = this;
    for (let position = 0; position < logged; position++) {
      const entry = log[position];
      if (this.replaysEveryHit || entries[entry + Field.LastLogged] === position)
        this.cache.replayHit(entries[entry + Field.Set], entries[entry + Field.Slot]);
    }
    this.logged = 0;
    this.lastEntry = NOT_HOT;
  }

  /** While it is off, every access goes the long way. */
  setOff(isOff: boolean): void {
    this.replay();
    this.entries.fill(0);
    this.isOff = isOff;
  }

  /** Lists the line that has just been accessed. The log must be empty. */
  add(high: number, low: number, set: number, slot: number, isWritable: boolean): void {
    if (this.isOff) return;
    const { entries } = this;
    const entry = this.entryOf(low);
    entries[entry + Field.High] = high;
    entries[entry + Field.Low] = low;
    entries[entry + Field.Allows] = isWritable ? Allows.Writes : Allows.Reads;
    entries[entry + Field.Set] = set;
    entries[entry + Field.Slot] = slot;
    this.entryOfSlot[slot] = entry;
    this.lastEntry = this.logsFirstHit ? NOT_HOT : entry;
  }

  /** Takes a slot's line off the list. */
  remove(slot: number): void {
    const entry = this.entryOfSlot[slot];
    if (this.entries[entry + Field.Slot] === slot) this.entries[entry + Field.Allows] = Allows.Nothing;
  }

  /** For an access that lists no line: with room for one, the next hit would no longer be a repeat. */
  interrupt(): void {
    if (this.isForRepeats) this.entries[Field.Allows] = Allows.Nothing;
  }

  private entryOf(low: number): number {
    return ((low >>> this.lineBits) & this.mask) * Field.Width;
  }
}
