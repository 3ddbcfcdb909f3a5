import { Counter, RecordCounter } from '../../../src/engine/codes/counters';
import { Note, Outcome } from '../../../src/engine/codes/results';
import { CacheTrait, Straddle } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { Block } from '../base/block';
import { combine, isHit, Level, pieceOf, Result, servedBy } from '../base/level';
import { anyCacheIs } from '../base/traits';
import { Cache } from '../cache/cache';
import { current } from './access';
import { clock } from './clock';
import { laneOf, openLane, settleLane, takeStraddle } from './hit-filter';
import { listRecord } from './listed';

/** Where one side of a core sends its records. */
export class FirstLevel {
  constructor(
    readonly tlb: Cache | null,
    readonly cache: Cache | null,
    /** What stands between the core and the cache, if anything does. */
    readonly entrance: Level | null,
  ) {}
}

/** Where one core's reads, writes and fetches enter the hierarchy. */
export class Port {
  readonly counters: Block<f64> = Block.of<f64>(RecordCounter.Count);
  /** By kind: the records that the filter has taken in this slice as two accesses each. */
  private readonly straddles: Block<i32> = Block.of<i32>(Operation.Fetch + 1);

  constructor(
    private readonly core: i32,
    private readonly instructions: FirstLevel,
    private readonly data: FirstLevel,
    private readonly straddle: Straddle,
    private readonly modifyWrites: bool,
  ) {
    for (let kind = Operation.Read; kind <= Operation.Fetch; kind++) {
      const cache = this.sideOf(kind).cache;
      const tlb = this.sideOf(kind).tlb;
      const pages = tlb ? tlb.parts.hot : null;
      // The scheduler takes only a hit with no translation for granted.
      const canTranslate = !tlb || (pages != null && !clock.timesLater);
      openLane(laneOf(core, kind), cache && canTranslate ? cache.parts.hot : null, pages);
    }
  }

  /** Returns false if the record is not two hits on hot lines. */
  takeStraddle(record: i32, kind: Operation): bool {
    const straddle = this.straddle;
    if (straddle == Straddle.Ignore || !takeStraddle(laneOf(this.core, kind), record, straddle == Straddle.Whole))
      return false;
    if (straddle == Straddle.Whole) return true;
    const index = changetype<Cache>(this.sideOf(kind).cache).spec.index;
    const tlb = anyCacheIs(CacheTrait.Tlb) ? this.sideOf(kind).tlb : null;
    listRecord(record, servedBy(index), 2 * clock.latencies[index] + (tlb ? clock.latencies[tlb.spec.index] : 0), 0, 1);
    this.straddles[kind] += 1;
    return true;
  }

  /** Serves a record that the filter has left. */
  @inline
  serve(operation: Operation, address: u64, size: i32): Result {
    const isFetch = operation == Operation.Fetch;
    const readKind = isFetch ? Operation.Fetch : Operation.Read;
    const first = this.sideOf(operation);
    const tlb = anyCacheIs(CacheTrait.Tlb) ? first.tlb : null;
    const cache = first.cache;
    if (isFetch) this.counters[RecordCounter.Instructions] += 1;
    if (tlb && !tlb.takeHotHit(readKind, address, size) && !isHit(tlb.request(readKind, address, size)))
      current.notes |= Note.TlbMiss;
    if (!cache) {
      this.counters[RecordCounter.Skipped] += 1;
      return Outcome.Skipped;
    }

    current.address = address;
    current.size = size;
    current.firstCache = cache.spec.index;
    const kind = operation == Operation.Write ? operation : readKind;
    // The filter leaves a modify, a record that missed in its TLB, and one whose size is ignored. Its line may be hot.
    const mayBeHot = tlb != null || operation > Operation.Fetch || this.straddle == Straddle.Ignore;
    let result =
      mayBeHot && cache.takeHotHit(kind, address, size)
        ? servedBy(cache.spec.index)
        : enter(first, cache, kind, address, size);
    if (operation == Operation.Modify && this.modifyWrites && !cache.takeHotHit(Operation.Write, address, size)) {
      const written = enter(first, cache, Operation.Write, address, size);
      result = combine(result, written, pieceOf(written));
    }
    this.counters[isHit(result) ? RecordCounter.Hits : RecordCounter.Misses] += 1;
    return result;
  }

  /** Counts what the filter has taken, at the end of a slice. Returns how many of those were fetches and not listed. */
  settle(): i32 {
    this.settleKind(Operation.Read);
    this.settleKind(Operation.Write);
    const straddles = this.straddles[Operation.Fetch];
    const fetches = this.settleKind(Operation.Fetch);
    this.counters[RecordCounter.Instructions] += fetches as f64;
    return fetches - straddles;
  }

  /** Returns how many records the filter took. */
  private settleKind(kind: Operation): i32 {
    const records = settleLane(laneOf(this.core, kind));
    const cache = this.sideOf(kind).cache;
    const tlb = this.sideOf(kind).tlb;
    this.counters[RecordCounter.Hits] += records as f64;
    if (cache) this.countHits(cache, kind, records + this.straddles[kind]);
    if (tlb) this.countHits(tlb, kind == Operation.Write ? Operation.Read : kind, records);
    this.straddles[kind] = 0;
    return records;
  }

  private countHits(cache: Cache, kind: Operation, hits: i32): void {
    cache.parts.events.count(Counter.Accesses + kind, hits);
    clock.plainHits(this.core, cache.spec, hits);
  }

  @inline
  private sideOf(operation: Operation): FirstLevel {
    return operation == Operation.Fetch ? this.instructions : this.data;
  }
}

function enter(first: FirstLevel, cache: Cache, kind: Operation, address: u64, size: i32): Result {
  const mayHaveEntrance = anyCacheIs(CacheTrait.Coherent) || anyCacheIs(CacheTrait.QueuesPrefetches);
  const entrance = mayHaveEntrance ? first.entrance : null;
  return entrance ? entrance.request(kind, address, size) : cache.request(kind, address, size);
}
