import { type Config, readSettingsOf } from '../config/resolve';
import type { Report } from '../report/report';
import type { RecordSource } from '../trace/source';
import { rehearse } from './rehearsal';
import { Simulation } from './simulation';

/** `records` must give the same trace each time. `watch` may attach observers before the first record. */
export async function simulateAll(
  config: Config,
  records: RecordSource,
  watch?: (simulation: Simulation) => void,
): Promise<Report> {
  const simulation = new Simulation(config, 0, await rehearse(config, records));
  watch?.(simulation);
  return simulation.finish(await records(readSettingsOf(config), { onBatch: (batch) => simulation.consume(batch) }));
}
