import { CurrentRecord } from '../analysis/current-record';
import { HISTORY_FIELDS, LineHistory } from '../analysis/line-history';
import type { Config } from '../config/resolve';
import type { Machinery } from '../explain/explainer';
import { Simulation } from './simulation';

/** A simulation whose first-level caches remember enough to explain a miss. */
export function simulationWithHistory(config: Config): Machinery & { simulation: Simulation } {
  const simulation = new Simulation(config, HISTORY_FIELDS);
  const { simulator, clock } = simulation;
  const record = new CurrentRecord(config.machine.coreIds.length);
  const histories = new Map(simulator.hierarchy.firstCaches.map((cache) => [cache, new LineHistory(cache, record)]));
  for (const [cache, history] of histories) cache.observer = history;
  return { simulation, simulator, clock, record, histories };
}
