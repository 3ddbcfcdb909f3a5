import { type Config, readSettingsOf } from '../config/resolve';
import type { Report } from '../report/report';
import type { RecordSource } from '../trace/source';
import { fittedToTrace } from './fitting';
import { rehearse } from './opt-pre-pass';
import { Simulation } from './simulation';

/** `records` must give the same trace each time. `watch` may attach observers before the first record. */
export async function simulateAll(
  config: Config,
  records: RecordSource,
  watch?: (simulation: Simulation) => void,
): Promise<Report> {
  const foresight = await rehearse(config, records);
  const simulationFor = fittedToTrace(config, (fitted) => {
    const simulation = new Simulation(fitted, 0, foresight);
    watch?.(simulation);
    return simulation;
  });
  const summary = await records(readSettingsOf(config), { onBatch: (batch) => simulationFor(batch).consume(batch) });
  return simulationFor().finish(summary);
}
