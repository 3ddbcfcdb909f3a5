import { Counter } from '../../../src/engine/codes/counters';
import { NO_SLOT } from '../../../src/engine/codes/results';
import { CacheTrait } from '../../../src/engine/codes/settings';
import { advance } from '../base/address';
import { Line } from '../base/line-table';
import { List } from '../base/list';
import { Neighbour } from '../cache/neighbour';
import { Absence, TagStore } from '../cache/tag-store';

/** The caches that belong to exactly one group of cores: a core's private caches, or a cluster's shared ones. */
export class Domain {
  /** From the top down. */
  private readonly caches: List<Neighbour> = new List<Neighbour>();
  private hasSubblocks: bool = false;
  /** The fewest bytes that any of its caches marks dirty at once. */
  private smallestUnit: i32;
  /** The start and end offset of each stretch that a write-back has yet to send. Write-backs may nest. */
  private readonly runs: List<i32> = new List<i32>();

  constructor(
    readonly index: i32,
    readonly firstCore: i32,
    readonly cores: i32,
    /** The narrowest domains follow the protocol. A wider one just holds a line or does not. */
    readonly followsProtocol: bool,
    private readonly lineSize: i32,
  ) {
    this.smallestUnit = lineSize;
  }

  /** Caches are built from the bottom up, so each joins at the front. */
  join(cache: Neighbour): void {
    this.caches.unshift(cache);
    if (cache.spec.subblock < cache.spec.line) this.hasSubblocks = true;
    this.smallestUnit = min(this.smallestUnit, cache.spec.subblock);
  }

  covers(core: i32): bool {
    return core >= this.firstCore && core < this.firstCore + this.cores;
  }

  holds(address: u64): bool {
    for (let nth = 0; nth < this.caches.length; nth++)
      if (this.caches[nth].holdsAny(address, this.lineSize)) return true;
    return false;
  }

  /** Whether another of its caches that shares a line table with `leaving` has a line of that table. */
  holdsBesides(leaving: TagStore, line: Line): bool {
    for (let nth = 0; nth < this.caches.length; nth++) {
      const tags = this.caches[nth].tags;
      if (tags != leaving && tags.lines == leaving.lines && tags.slotOf(line) != NO_SLOT) return true;
    }
    return false;
  }

  /** Whether one of its caches has all of a range. */
  holdsAll(address: u64, size: i32): bool {
    for (let nth = 0; nth < this.caches.length; nth++) if (this.caches[nth].holdsAll(address, size)) return true;
    return false;
  }

  forbidSilentWrites(address: u64): void {
    for (let nth = 0; nth < this.caches.length; nth++) this.caches[nth].forbidSilentWrites(address, this.lineSize);
  }

  /** Sends the line to the level below the domain if any copy is dirty. The copies stay, clean. */
  writeBack(address: u64): void {
    const runs = this.runs;
    const firstRun = runs.length;
    this.listRunsToSend(address);
    let source: Neighbour | null = null;
    let last = this.caches[0];
    for (let nth = 0; nth < this.caches.length; nth++) {
      const cache = this.caches[nth];
      const dirtyLines = cache.markClean(address, this.lineSize);
      cache.events.count(Counter.Writebacks, dirtyLines);
      if (cache.spec.is(CacheTrait.HoldsData)) last = cache;
      if (dirtyLines > 0 && !source) source = cache;
    }
    if (source) {
      for (let run = firstRun, end = runs.length; run < end; run += 2)
        last.sendSnooped(advance(address, runs[run]), runs[run + 1] - runs[run], source);
    }
    runs.length = firstRun;
  }

  /** For when another core has taken over the duty to write the line back. */
  disown(address: u64): void {
    for (let nth = 0; nth < this.caches.length; nth++) this.caches[nth].markClean(address, this.lineSize);
  }

  /** Marks the line dirty, if it is clean and only below the first cache. Returns the cache that has it so. */
  keepDirty(address: u64): Neighbour | null {
    for (let nth = 0, isFirst = true; nth < this.caches.length; nth++) {
      const cache = this.caches[nth];
      if (!cache.spec.is(CacheTrait.HoldsData)) continue;
      if (cache.holdsAll(address, this.lineSize)) {
        if (isFirst || cache.isDirtyAt(address)) return null;
        cache.tags.markDirty(cache.tags.slotAt(address));
        return cache;
      }
      isFirst = false;
    }
    return null;
  }

  /** Undoes `keepDirty`, if the write has come to rest above the keeper. */
  relieve(keeper: Neighbour, address: u64): void {
    for (let nth = 0; this.caches[nth] != keeper; nth++)
      if (this.caches[nth].isDirtyAt(address)) keeper.markClean(address, this.lineSize);
  }

  invalidate(address: u64, time: i32): void {
    for (let nth = 0; nth < this.caches.length; nth++)
      this.caches[nth].lose(address, this.lineSize, Absence.Written - time);
  }

  /** With sub-blocks these are the stretches that are dirty in any cache, and otherwise the whole line. */
  private listRunsToSend(address: u64): void {
    let isInRun: bool = false;
    const step = this.hasSubblocks ? this.smallestUnit : this.lineSize;
    for (let offset = 0; offset < this.lineSize; offset += step) {
      const isSent = !this.hasSubblocks || this.isDirtyAt(advance(address, offset));
      if (isSent != isInRun) this.runs.push(offset);
      isInRun = isSent;
    }
    if (isInRun) this.runs.push(this.lineSize);
  }

  private isDirtyAt(address: u64): bool {
    for (let nth = 0; nth < this.caches.length; nth++) if (this.caches[nth].isDirtyAt(address)) return true;
    return false;
  }
}
