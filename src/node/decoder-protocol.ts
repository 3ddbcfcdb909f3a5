import type { Problem } from '../base/problem';
import type { ReadSettings, TraceSummary } from '../trace/decoder';
import type { Directive } from '../trace/records';

/** The decoder fills the buffers in turn, and waits while all are in use. */
export interface DecoderJob {
  file: string;
  name: string;
  settings: ReadSettings;
  buffers: SharedArrayBuffer[];
  /** One integer: how many batches the simulating thread has finished with. */
  released: Int32Array;
}

export type DecoderMessage =
  | { type: 'batch'; count: number; hasInstructions: boolean; directives: Directive[]; progress: number | undefined }
  | { type: 'done'; summary: TraceSummary }
  | { type: 'failed'; problems: Problem[] };
