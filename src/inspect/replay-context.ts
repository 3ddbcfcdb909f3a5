import { LineHistory } from '../analysis/lines/line-history';
import type { Cache } from '../engine/cache/cache';
import type { Simulator } from '../engine/simulator';
import type { Simulation } from '../run/simulation';
import type { TimingModel } from '../timing/model';

/** An engine whose first-level caches remember enough to explain a miss. */
export interface ReplayContext {
  simulator: Simulator;
  clock: TimingModel;
  histories: ReadonlyMap<Cache, LineHistory>;
}

/** Before the first record. */
export function withLineHistories({ simulator, clock }: Simulation): ReplayContext {
  const { hierarchy, current } = simulator;
  const histories = new Map(hierarchy.firstCaches.map((cache) => [cache, new LineHistory(cache, current)]));
  for (const [cache, history] of histories) cache.parts.events.observe(history);
  return { simulator, clock, histories };
}

/** Takes every other observer off a finished run, so that a replay adds nothing to its figures. */
export function keepOnlyLineHistories({ simulator, clock, histories }: ReplayContext): void {
  clock.observe(null);
  simulator.hierarchy.coherence?.observeContention(null);
  for (const cache of simulator.instances.flat()) {
    const history = histories.get(cache);
    cache.parts.events.observeOnly(history ? [history] : []);
  }
}
