import type { ReadSettings, TraceSummary } from './decoder';
import { TraceReader } from './reader';
import type { RecordBatch } from './records';

export interface TraceChunk {
  /** Uncompressed, and valid until the next chunk is asked for. */
  bytes: Uint8Array;
  /** The share of the source read so far, if its length is known. */
  progress?: number;
}

export interface ByteSource {
  /** The trace's name in messages. */
  name: string;
  chunks(): AsyncIterable<TraceChunk>;
}

/** Either may throw to stop the reading. */
export interface ReadHooks {
  /** `recordsInAll` is given where it is known in advance. */
  onBatch: (batch: RecordBatch, recordsInAll?: number) => void;
  onProgress?: (progress: number | undefined) => void;
}

export type RecordSource = (settings: ReadSettings, hooks: ReadHooks) => Promise<TraceSummary>;

export function recordsOf(source: ByteSource): RecordSource {
  return async (settings, { onBatch, onProgress }) => {
    const reader = new TraceReader({ ...settings, file: source.name, onBatch });
    for await (const { bytes, progress } of source.chunks()) {
      reader.push(bytes);
      onProgress?.(progress);
    }
    return reader.finish();
  };
}
