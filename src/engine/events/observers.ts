import type { Engine } from '../bridge/engine';
import { EventField, EventHeader, EventKind } from '../codes/events';
import type { CacheObserver } from './cache-observer';
import type { CurrentRecord } from './current-record';

/** Hears of each access that took a line, or the right to write it, from another core. */
export type ContentionObserver = (high: number, low: number) => void;

/** Hands the engine's buffered events to those who watch it. */
export class Observers {
  /** By the id of a cache. */
  readonly ofCaches: CacheObserver[][] = [];
  readonly ofContention: ContentionObserver[] = [];

  constructor(private readonly record: CurrentRecord) {}

  deliver(engine: Engine, count: number): void {
    const { record, ofCaches } = this;
    const events = engine.integersAt(engine.wasm.eventsAt(), count * EventField.Width);
    for (let at = 0; at < events.length; at += EventField.Width) {
      const kind = events[at + EventField.Header] & EventHeader.KindMask;
      const set = events[at + EventField.Set];
      const line = events[at + EventField.Line];
      const a = events[at + EventField.A];
      const b = events[at + EventField.B];
      record.index = events[at + EventField.Record];
      if (kind === EventKind.Contention) {
        for (const observer of this.ofContention) observer(a, b);
        continue;
      }
      const observers = ofCaches[events[at + EventField.Header] >> EventHeader.CacheShift];
      for (let nth = 0; nth < observers.length; nth++) {
        const observer = observers[nth];
        if (kind === EventKind.Hits) observer.onHits?.(set, line, a, b);
        else if (kind < EventKind.Hits) observer.onMiss?.(set, line, kind - EventKind.Miss, a, b);
        else if (kind === EventKind.Eviction) observer.onEviction?.(set, line);
        else if (kind === EventKind.Loss) observer.onLoss?.(line, a);
        else observer.onPrefetch?.(line);
      }
    }
  }
}
