import type { TraceSummary } from '../trace/decoder';
import { PackedTrace } from '../trace/packed-trace';
import { RecordBatch } from '../trace/records';
import type { RecordSource } from '../trace/source';

const BUDGET_BYTES = 512 * 1024 * 1024;
const BATCHES_BETWEEN_PAUSES = 32;

export interface OpenedTrace {
  /** Changes whenever the content does. Missing if that cannot be told. */
  version?: string;
  records: () => RecordSource;
}

/** Keeps the last trace decoded, for as long as only the config changes. */
export class TraceMemory {
  private kept: { key: string; records: PackedTrace; summary: TraceSummary } | undefined;

  /** `pause` lets other work in. */
  constructor(private readonly pause: () => Promise<unknown>) {}

  sourceOf({ version, records }: OpenedTrace): RecordSource {
    return async (settings, hooks) => {
      const key = JSON.stringify([version, settings]);
      const { kept } = this;
      if (version !== undefined && kept?.key === key) {
        const batch = new RecordBatch();
        for (let index = 0; index < kept.records.batchCount; index++) {
          hooks.onBatch(kept.records.unpack(index, batch));
          if (index % BATCHES_BETWEEN_PAUSES < BATCHES_BETWEEN_PAUSES - 1) continue;
          await this.pause();
          hooks.onProgress?.(index / kept.records.batchCount);
        }
        return kept.summary;
      }

      this.kept = undefined;
      const packed = new PackedTrace();
      const summary = await records()(settings, {
        onProgress: hooks.onProgress,
        onBatch(batch) {
          if (packed.byteLength < BUDGET_BYTES) packed.add(batch);
          hooks.onBatch(batch);
        },
      });
      if (packed.byteLength < BUDGET_BYTES) this.kept = { key, records: packed, summary };
      return summary;
    };
  }
}
