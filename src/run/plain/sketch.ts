// The editor's rerun of plain LRU caches. The kernel gives all that the engine's observers would, and the checkpoints
// for replaying come afterwards.
import code from '../../../.cache/wasm/watched-lru.base64?raw';
import type { Config } from '../../config/resolve';
import { RecordBatch } from '../../trace/records';
import { Inspection } from '../../inspect/inspected-run';
import type { ReadTrace } from '../../trace/store/trace-memory';
import type { RunSummary } from '../../inspect/charts/views';
import { hasOnlyAccesses, reporterFor } from './counts';
import { fitsKernel, type Kernel, withKernel } from './kernel';
import { type WatchedExports, Watchers } from './watchers';

const BATCHES_BETWEEN_PAUSES = 256;
const CHECKPOINTED_BETWEEN_PAUSES = 8;

export interface Sketch {
  inspection: Inspection;
  summary: RunSummary;
  /** Once it has been run to its end, the inspection can be replayed. */
  checkpointing: Iterator<unknown>;
}

/** `earlier` is any run of the same records. Undefined if the engine is needed. */
export async function sketchOf(
  config: Config,
  { records, summary: trace }: ReadTrace,
  earlier: Inspection,
  pause: (progress: number) => Promise<unknown>,
): Promise<Sketch | undefined> {
  const isPlain = records.batches.every(({ extras }) => hasOnlyAccesses(extras) && !extras.hasInstructions);
  if (!isPlain || !fitsKernel(config) || earlier.config.warmup > 0) return undefined;
  const inspection = new Inspection(config, undefined, undefined, earlier);
  const { recordsPerColumn } = inspection.timeline.axis;

  function* checkpointing() {
    const batch = new RecordBatch();
    for (let index = 0; index < records.batchCount; index++) {
      inspection.consume(records.unpack(index, batch));
      if ((index + 1) % CHECKPOINTED_BETWEEN_PAUSES === 0) yield;
    }
  }

  return withKernel(code, config, async (kernel: Kernel<WatchedExports>) => {
    const watchers = new Watchers(kernel, inspection);
    for (const [index, { firstRecord, count }] of records.batches.entries()) {
      records.copyAccesses(index, kernel.columns);
      for (let from = 0; from < count;) {
        const column = Math.floor((firstRecord + from) / recordsPerColumn);
        from = watchers.consume(
          firstRecord,
          from,
          Math.min(count, (column + 1) * recordsPerColumn - firstRecord),
          column,
        );
      }
      if ((index + 1) % BATCHES_BETWEEN_PAUSES === 0) await pause(index / records.batchCount);
    }
    const report = reporterFor(config)(trace, watchers.finish());
    return { inspection, summary: inspection.summaryWith(report, trace), checkpointing: checkpointing() };
  });
}
