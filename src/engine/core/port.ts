import { Operation } from '../../trace/records';
import { RecordCounter } from '../counters';
import type { Clock } from '../events/clock';
import type { Environment, Hierarchy } from '../hierarchy/hierarchy';
import type { Level, RequestKind } from '../level';
import type { Rules, Side } from '../machine';
import { combine, Note, Outcome, outcomeOf, pieceOf, type Result, resultOf } from '../result';
import type { Translation } from '../translation/translation';
import type { CurrentAccess } from './current-access';
import { type FirstLevel, HitFilter } from './hit-filter';
import type { SliceResults } from './slice-results';

interface PortSide extends FirstLevel {
  /** The cache, or what stands between the core and it. */
  entrance: Level | null;
}

export interface PortWiring extends Environment {
  rules: Rules;
  hierarchy: Hierarchy;
  translation: Translation;
  results: SliceResults;
}

/** Where one core's records enter the hierarchy. */
export class Port {
  readonly counters = new Float64Array(RecordCounter.Count);
  readonly filter: HitFilter;
  private readonly instructions: PortSide;
  private readonly data: PortSide;
  private readonly hierarchy: Hierarchy;
  private readonly current: CurrentAccess;
  private readonly clock: Clock;
  private readonly ignoresSizes: boolean;
  private readonly modifyWrites: boolean;
  /** The fetches that it has served since `settle`. */
  private fetches = 0;

  constructor(
    private readonly core: number,
    { rules, hierarchy, translation, current, clock, results }: PortWiring,
  ) {
    function sideOf(side: Side): PortSide {
      const [cache = null, tlb = null] = [hierarchy, translation].map((part) => part.pathOf(core, side).at(0));
      return { cache, tlb, entrance: cache && hierarchy.entranceOf(cache) };
    }
    this.instructions = sideOf('instructions');
    this.data = sideOf('data');
    this.filter = new HitFilter(core, { instructions: this.instructions, data: this.data }, rules, clock, results);
    this.hierarchy = hierarchy;
    this.current = current;
    this.clock = clock;
    this.ignoresSizes = rules.straddle === 'ignore';
    this.modifyWrites = rules.modify === 'read-write';
  }

  /** Serves a record that the filter did not take. */
  serve(operation: Operation, high: number, low: number, recordSize: number): Result {
    const { current } = this;
    const size = this.ignoresSizes && recordSize > 1 ? 1 : recordSize;
    current.beginRecord(this.core, operation === Operation.QuietRead);
    if (operation >= Operation.Flush) return this.maintain(operation, high, low, size);

    const isFetch = operation === Operation.Fetch;
    const { cache, tlb, entrance } = isFetch ? this.instructions : this.data;
    const readKind = isFetch ? Operation.Fetch : Operation.Read;
    if (isFetch) this.fetches++;
    if (tlb !== null && !tlb.takeHotHit(readKind, high, low, size)) {
      if (outcomeOf(tlb.request(readKind, high, low, size)) !== Outcome.Hit) current.notes |= Note.TlbMiss;
    }
    if (cache === null || entrance === null) {
      this.counters[RecordCounter.Skipped]++;
      return Outcome.Skipped;
    }

    current.setBytes(high, low, size);
    current.firstCache = cache.index;
    const kind: RequestKind = operation === Operation.Write ? operation : readKind;
    // The filter leaves a modify, and a record that missed in its TLB, though its line may be hot.
    const isHot = (tlb !== null || operation > Operation.Fetch) && cache.takeHotHit(kind, high, low, size);
    let result = isHot ? resultOf(Outcome.Hit, cache.index) : entrance.request(kind, high, low, size);
    if (operation === Operation.Modify && this.modifyWrites && !cache.takeHotHit(Operation.Write, high, low, size)) {
      const written = entrance.request(Operation.Write, high, low, size);
      result = combine(result, written, pieceOf(written));
    }
    this.counters[outcomeOf(result) === Outcome.Hit ? RecordCounter.Hits : RecordCounter.Misses]++;
    return result;
  }

  /** Brings the counts of the core, its caches and the clock up to date, at the end of a slice. */
  settle(): void {
    const { counters, filter } = this;
    const fetches = this.fetches + filter.fetches;
    this.clock.instructions(this.core, fetches);
    counters[RecordCounter.Instructions] += fetches;
    counters[RecordCounter.Hits] += filter.fetches + filter.reads + filter.writes;
    this.fetches = 0;
    filter.settle();
  }

  private maintain(operation: Operation, high: number, low: number, size: number): Outcome {
    this.counters[RecordCounter.Maintenance]++;
    this.current.setBytes(high, low, 0);
    if (operation === Operation.Flush) this.hierarchy.flush(high, low, size);
    else this.hierarchy.invalidate(high, low, size);
    return operation === Operation.Flush ? Outcome.Flush : Outcome.Invalidate;
  }
}
