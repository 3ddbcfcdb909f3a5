import { RecordCounter } from '../../../src/engine/codes/counters';
import { Note, Outcome } from '../../../src/engine/codes/results';
import { CacheTrait, Straddle } from '../../../src/engine/codes/settings';
import { Operation } from '../../../src/trace/operation';
import { Block } from '../base/block';
import { combine, isHit, Level, pieceOf, Result, servedBy } from '../base/level';
import { partFor } from '../base/traits';
import { Cache } from '../cache/cache';
import { current } from './access';
import { HitFilter } from './hit-filter';

/** Where one side of a core sends its records. */
export class FirstLevel {
  constructor(
    readonly tlb: Cache | null,
    readonly cache: Cache | null,
    /** The cache, or what stands between the core and it. */
    readonly entrance: Level | null,
  ) {}
}

/** Where one core's reads, writes and fetches enter the hierarchy. */
export class Port {
  readonly counters: Block<f64> = Block.of<f64>(RecordCounter.Count);
  /** By operation, for reads, writes and fetches. */
  readonly filters: Block<HitFilter> = Block.of<HitFilter>(Operation.Fetch + 1);

  constructor(
    private readonly core: i32,
    private readonly instructions: FirstLevel,
    private readonly data: FirstLevel,
    straddle: Straddle,
    private readonly modifyWrites: bool,
  ) {
    for (let kind = Operation.Read; kind <= Operation.Fetch; kind++) {
      const first = kind == Operation.Fetch ? instructions : data;
      this.filters[kind] = new HitFilter(kind, first.cache, first.tlb, straddle);
    }
  }

  /** Serves a record that no filter took. */
  serve(operation: Operation, address: u64, size: i32): Result {
    const isFetch = operation == Operation.Fetch;
    const readKind = isFetch ? Operation.Fetch : Operation.Read;
    const first = isFetch ? this.instructions : this.data;
    const tlb = partFor(CacheTrait.Tlb, first.tlb);
    const cache = first.cache;
    const entrance = first.entrance;
    if (isFetch) this.counters[RecordCounter.Instructions] += 1;
    if (tlb && !tlb.takeHotHit(readKind, address, size) && !isHit(tlb.request(readKind, address, size)))
      current.notes |= Note.TlbMiss;
    if (!cache || !entrance) {
      this.counters[RecordCounter.Skipped] += 1;
      return Outcome.Skipped;
    }

    current.address = address;
    current.size = size;
    current.firstCache = cache.spec.index;
    const kind = operation == Operation.Write ? operation : readKind;
    // The filters leave a modify, and a record that missed in its TLB, though its line may be hot.
    const isHot = (tlb != null || operation > Operation.Fetch) && cache.takeHotHit(kind, address, size);
    let result = isHot ? servedBy(cache.spec.index) : entrance.request(kind, address, size);
    if (operation == Operation.Modify && this.modifyWrites && !cache.takeHotHit(Operation.Write, address, size)) {
      const written = entrance.request(Operation.Write, address, size);
      result = combine(result, written, pieceOf(written));
    }
    this.counters[isHit(result) ? RecordCounter.Hits : RecordCounter.Misses] += 1;
    return result;
  }

  /** Counts what the filters have taken, at the end of a slice. Returns how many of those were fetches and not listed. */
  settle(): i32 {
    const fetches = this.filters[Operation.Fetch];
    const plainFetches = fetches.records - fetches.straddles;
    this.counters[RecordCounter.Instructions] += fetches.records as f64;
    for (let kind = Operation.Read; kind <= Operation.Fetch; kind++) {
      this.counters[RecordCounter.Hits] += this.filters[kind].records as f64;
      this.filters[kind].settle(this.core);
    }
    return plainFetches;
  }
}
