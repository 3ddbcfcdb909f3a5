import type { Problem } from '../../../base/problem';
import type { ReadSettings, TraceSummary } from '../../../trace/decode/decoding';
import type { BatchExtras } from '../../../trace/records';

/** The decoder fills the buffers in turn, and waits while all are in use. */
export interface DecoderJob {
  file: string;
  name: string;
  settings: ReadSettings;
  buffers: SharedArrayBuffer[];
  /** One integer: how many batches the simulating thread has finished with. */
  released: Int32Array;
  recordsWithLines: number;
}

export type BatchHeader = BatchExtras & { count: number };

export type DecoderMessage =
  | { type: 'batches'; headers: BatchHeader[]; progress: number | undefined }
  | { type: 'done'; summary: TraceSummary }
  | { type: 'failed'; problems: Problem[] };
