import { CurrentRecord } from '../analysis/records/current-record';
import { HISTORY_FIELDS, LineHistory } from '../analysis/lines/line-history';
import type { Config } from '../config/resolve';
import type { Foresight } from '../engine/replacement/next-use-tables';
import type { Machinery } from './explain/explainer';
import { Simulation } from '../run/simulation';

/** A simulation whose first-level caches remember enough to explain a miss. */
export function simulationWithHistory(config: Config, foresight?: Foresight): Machinery & { simulation: Simulation } {
  const simulation = new Simulation(config, HISTORY_FIELDS, foresight);
  const { simulator, clock } = simulation;
  const record = new CurrentRecord(config.machine.coreIds.length);
  const { firstCaches, current } = simulator.hierarchy;
  const histories = new Map(firstCaches.map((cache) => [cache, new LineHistory(cache, record, current)]));
  for (const [cache, history] of histories) cache.observer = history;
  return { simulation, simulator, clock, record, histories };
}
