// A policy that looks ahead must know what its cache will be asked for, which depends on every level above. So the
// trace is run once for each level that has such a policy, from the top down, and then for real.
import { type Config, readSettingsOf, withoutPipeline } from '../config/resolve';
import type { CacheSpec } from '../engine/machine';
import { policyNamed } from '../engine/replacement';
import { NextUseTables } from '../engine/replacement/next-use-tables';
import type { ReadHooks, RecordSource } from '../trace/source';
import { Simulation } from './simulation';

/** TLBs come first, since their walks may go through the caches. */
function stagesOf({ machine }: Config): CacheSpec[][] {
  return [machine.tlbs, machine.caches].flatMap((specs) => {
    const lookingAhead = specs.filter(({ replacement }) => policyNamed(replacement).looksAhead);
    const levels = new Set(lookingAhead.map(({ level }) => level));
    return [...levels].map((level) => lookingAhead.filter((spec) => spec.level === level));
  });
}

export const needsPrePass = (config: Config): boolean => stagesOf(config).length > 0;

/** `records` must give the same trace each time. */
export async function learnNextUses(
  config: Config,
  records: RecordSource,
  onProgress?: ReadHooks['onProgress'],
): Promise<NextUseTables> {
  const tables = new NextUseTables();
  for (const stage of stagesOf(config)) {
    const simulation = new Simulation(withoutPipeline(config), tables);
    await tables.learn(stage, async () => {
      await records(readSettingsOf(config), { onBatch: (batch) => simulation.consume(batch), onProgress });
      simulation.simulator.finish();
    });
  }
  return tables;
}
