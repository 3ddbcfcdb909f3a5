import code from '../../../.cache/wasm/plain-lru.base64?raw';
import { type Config, readSettingsOf } from '../../config/resolve';
import type { Report } from '../../report/report';
import type { ReadHooks, RecordSource } from '../../trace/source';
import { hasOnlyAccesses, NeedsTheEngine, reporterFor } from './counts';
import { withKernel } from './kernel';

/** Undefined if the config or the trace needs the engine, which must then read the trace again. */
export function plainLruReport(
  config: Config,
  records: RecordSource,
  hooks: Partial<ReadHooks> = {},
): Promise<Report | undefined> {
  return withKernel(code, config, async (kernel) => {
    const reading = records(readSettingsOf(config), {
      recordsWithLines: 0,
      ...hooks,
      onBatch(batch) {
        if (!hasOnlyAccesses(batch)) throw new NeedsTheEngine();
        const { columns } = kernel;
        for (const name of ['operations', 'highs', 'lows', 'sizes'] as const)
          columns[name].set(batch[name].subarray(0, batch.count));
        kernel.consume(0, batch.count);
        hooks.onBatch?.(batch);
      },
    });
    // A thread that decodes is starting meanwhile.
    const reportOf = reporterFor(config);
    return reportOf(await reading, kernel.finish());
  });
}
