import { CacheLineUse } from '../analysis/lines/cache-line-use';
import { type LineUseCounts, sumOfUses } from '../analysis/lines/line-use';
import type { Config } from '../config/resolve';
import type { RecordSource } from '../trace/source';
import { simulate } from '../run/simulate';

export async function measureLineUse(
  { config, cache }: { config: Config; cache: number },
  records: RecordSource,
): Promise<LineUseCounts> {
  const { watcher: uses } = await simulate(config, records, {
    watch: (simulation) =>
      simulation.simulator.instances[cache].map((instance) => {
        const use = new CacheLineUse(instance, simulation.simulator.record);
        simulation.observe(use, { onCountingStarts: () => simulation.simulator.observe(instance, use) });
        return use;
      }),
  });
  return sumOfUses(uses.map(({ use }) => use.finish()));
}
