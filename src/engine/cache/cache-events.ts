import type { CurrentAccess } from '../core/current-access';
import { Counter } from '../counters';
import type { CacheObserver, Loss } from '../events/cache-observer';
import type { Clock } from '../events/clock';
import type { RequestKind } from '../level';
import { Note, Outcome } from '../result';
import type { CacheView } from './cache-view';

/** Counts what happens in one cache, and tells the clock, the observers and the tracer. */
export class CacheEvents {
  readonly counters = new Float64Array(Counter.Count);
  isObserved = false;
  private observers: CacheObserver[] = [];

  constructor(
    private readonly cache: CacheView,
    private readonly current: CurrentAccess,
    private readonly clock: Clock,
  ) {}

  observe(observer: CacheObserver): void {
    this.observeOnly([...this.observers, observer]);
  }

  observeOnly(observers: CacheObserver[]): void {
    this.observers = observers;
    this.isObserved = observers.length > 0;
  }

  access(kind: RequestKind, set: number, line: number, outcome: Outcome): void {
    const { counters } = this;
    const isMiss = outcome !== Outcome.Hit;
    this.clock.lookUp(this.cache, line, isMiss);
    counters[Counter.Accesses + kind]++;
    if (isMiss) {
      counters[Counter.Misses + kind]++;
      counters[Counter.Classes + outcome]++;
    }
    if (this.isObserved) this.tellOfAccess(set, line, outcome);
    this.current.tracer?.lookUp(this.cache, kind, line, outcome);
  }

  /** Counts a hit that the observers will hear of later. */
  deferredHit(kind: RequestKind, line: number): void {
    this.clock.lookUp(this.cache, line, false);
    this.counters[Counter.Accesses + kind]++;
  }

  /** A line was looked up as part of an access that is counted once for all its lines. */
  uncountedUse(set: number, line: number): void {
    const { index } = this.current.record;
    if (this.isObserved) this.tellOfHits(set, line, 0, index, index);
  }

  tellOfHits(set: number, line: number, count: number, first: number, last: number): void {
    for (const observer of this.observers) observer.onHits?.(set, line, count, first, last);
  }

  eviction(set: number, line: number): void {
    this.counters[Counter.Evictions]++;
    if (this.isObserved) this.tellOfEviction(set, line);
  }

  loss(slot: number, loss: Loss): void {
    this.current.tracer?.lose(this.cache, slot, loss);
    for (const observer of this.observers) observer.onLoss?.(this.cache.tags.slots[slot], loss);
  }

  prefetchFill(line: number): void {
    for (const observer of this.observers) observer.onPrefetch?.(line);
  }

  victimHit(): void {
    this.counters[Counter.VictimHits]++;
    this.note(Note.VictimHit);
  }

  hitChance(chance: number): void {
    this.counters[Counter.ExpectedMisses] += 1 - chance;
    if (this.current.firstCache === this.cache.index) this.current.hitChance[0] *= chance;
  }

  /** Only a record's first cache leaves notes on it. */
  note(note: Note): void {
    if (this.current.firstCache === this.cache.index) this.current.notes |= note;
  }

  private tellOfAccess(set: number, line: number, outcome: Outcome): void {
    const { index } = this.current.record;
    if (outcome === Outcome.Hit) this.tellOfHits(set, line, 1, index, index);
    else for (const observer of this.observers) observer.onMiss?.(set, line, outcome);
  }

  private tellOfEviction(set: number, line: number): void {
    for (const observer of this.observers) observer.onEviction?.(set, line);
  }
}
