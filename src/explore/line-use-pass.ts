import { CacheLineUse } from '../analysis/lines/cache-line-use';
import { type LineUseCounts, sumOfUses } from '../analysis/lines/line-use';
import type { Config } from '../config/resolve';
import type { RecordSource } from '../trace/source';
import { simulateAll } from '../run/simulate';

export async function measureLineUse(
  { config, cache }: { config: Config; cache: number },
  records: RecordSource,
): Promise<LineUseCounts> {
  const watchers: CacheLineUse[] = [];
  await simulateAll(config, records, (simulation) => {
    const instances = simulation.simulator.instances[cache];
    watchers.push(...instances.map((instance) => new CacheLineUse(instance)));
    simulation.observe(...watchers, {
      onCountingStarts: () => instances.forEach((instance, index) => (instance.observer = watchers[index])),
    });
  });
  return sumOfUses(watchers.map(({ use }) => use.finish()));
}
