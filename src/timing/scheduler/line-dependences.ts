// A record must not use a line that an earlier record has yet to request. So each record reserves the lines that it
// will fetch. A later record waits for such a reservation before its first operation. At that point it holds nothing
// that an earlier record could need, which rules out deadlock.
import type { Snapshot, Stateful } from '../../base/snapshot';
import type { Machine } from '../../engine/machine';
import { Code, Field, Flag, type OperationList } from './operations';
import type { Fill } from './pending-fills';
import { type Reservation, Reservations } from './reservations';
import type { TimedCache } from './timed-level';

export class LineDependences implements Stateful {
  /** Lines on their way to caches that could pass them to another core. These reservations last until the line arrives. */
  private readonly inTransit: Reservations | null;

  constructor(
    private readonly caches: TimedCache[],
    { caches: specs, coreIds }: Machine,
    /** Whether a record may start before an earlier record of another core. */
    private readonly coresOverlap: boolean,
  ) {
    const unshared = specs.filter(({ sharedBy }) => sharedBy < coreIds.length);
    this.inTransit = unshared.length > 0 ? new Reservations(Math.max(...unshared.map(({ line }) => line))) : null;
  }

  /** Reserves a record's lines well before it starts. Only the reservations that other cores must see are made. */
  reserveAhead(words: Int32Array, from: number, to: number, record: number): void {
    for (let at = from; at < to; at += Field.Width) {
      const cache = this.cacheFilledBy(words, at);
      if (cache?.isShared) this.reserve(cache, words, at, record);
      if (cache?.canSupply) this.reserveInTransit(cache, words, at, record);
    }
  }

  /** A pipeline starts records out of order, so it reserves all of their lines when it fetches the instruction. */
  reserveAll(words: Int32Array, from: number, to: number, record: number): void {
    for (let at = from; at < to; at += Field.Width) {
      const cache = this.cacheFilledBy(words, at);
      if (cache !== null) this.reserve(cache, words, at, record);
    }
  }

  /** Makes a starting record's remaining reservations. If it runs at once, its first look-up needs none. */
  reserveAtStart(operations: OperationList, runsAtOnce: boolean): void {
    const { words, record, end } = operations;
    operations.reservations = 0;
    for (let at = 0; at < end; at += Field.Width) {
      const cache = this.cacheFilledBy(words, at);
      if (cache === null) continue;
      if ((words[at + Field.Code] & Flag.Reserved) === 0 && (at > 0 || !runsAtOnce))
        this.reserve(cache, words, at, record);
      if (cache.canSupply && !this.coresOverlap) this.reserveInTransit(cache, words, at, record);
      if ((words[at + Field.Code] & (Flag.Reserved | Flag.InTransit)) !== 0) operations.reservations++;
    }
  }

  /**
   * An earlier record's reservation of a line that this record hits, or takes from another core.
   * Earlier records add no more reservations, so each search goes on from where the last one stopped.
   */
  nextObstacleTo(operations: OperationList): Reservation | null {
    const { words, record, end } = operations;
    for (let at = operations.independentUpTo; at < end; at += Field.Width) {
      const flags = words[at + Field.Code];
      const code: Code = flags & Flag.CodeMask;
      let table = null;
      if (code === Code.Prefetch || code === Code.Write) at += words[at + Field.Partner];
      else if (code === Code.LookUp && (flags & Flag.Fills) === 0)
        table = this.caches[words[at + Field.Cache]].reservations;
      else if ((flags & Flag.Transfer) !== 0) table = this.inTransit;
      if (table === null || table.isEmpty) continue;
      const obstacle = table.findBefore(record, words[at + Field.High], words[at + Field.Low]);
      if (obstacle === null) continue;
      operations.independentUpTo = at;
      return obstacle;
    }
    return null;
  }

  /** The operation at `at` has requested its line. A `fill` of null means that it never will. */
  release(operations: OperationList, at: number, fill: Fill | null, now: number): void {
    const { words, record } = operations;
    const flags = words[at + Field.Code];
    if ((flags & (Flag.Reserved | Flag.InTransit)) === 0) return;
    const high = words[at + Field.High];
    const low = words[at + Field.Low];
    words[at + Field.Code] &= ~(Flag.Reserved | Flag.InTransit);
    operations.reservations--;
    if ((flags & Flag.Reserved) !== 0)
      this.caches[words[at + Field.Cache]].reservations.release(record, high, low, now);
    if ((flags & Flag.InTransit) === 0) return;
    if (fill === null) return this.inTransit?.release(record, high, low, now);
    fill.reservations = this.inTransit;
    fill.record = record;
  }

  /** A finished record still has reservations if a write buffer served a read, so that some operations never ran. */
  releaseAll(operations: OperationList, now: number): void {
    for (let at = 0; operations.reservations > 0 && at < operations.end; at += Field.Width)
      this.release(operations, at, null, now);
  }

  saveState(snapshot: Snapshot): void {
    snapshot.parts([this.inTransit]);
  }

  private cacheFilledBy(words: Int32Array, at: number): TimedCache | null {
    const flags = words[at + Field.Code];
    const fills = (flags & Flag.Fills) !== 0 && (flags & Flag.CodeMask) !== Code.Read;
    return fills ? this.caches[words[at + Field.Cache]] : null;
  }

  private reserve({ reservations, index }: TimedCache, words: Int32Array, at: number, record: number): void {
    reservations.add(words[at + Field.High], words[at + Field.Low], record, index);
    words[at + Field.Code] |= Flag.Reserved;
  }

  private reserveInTransit({ index }: TimedCache, words: Int32Array, at: number, record: number): void {
    this.inTransit?.add(words[at + Field.High], words[at + Field.Low], record, index);
    words[at + Field.Code] |= Flag.InTransit;
  }
}
