import type { Launch } from '../profile/request';

/** Of a trace, and of the recorders that write every access to the disk. */
export const CAPTURE_DEFAULTS = { maxRecords: 20_000_000, timeLimit: 60 };

export interface CaptureRequest extends Launch {
  output: string;
  maxRecords: number;
  /** Whether what library code does counts as its caller's line. With the recorder it always does. */
  foldsHeaders: boolean;
  /** The trace says these first. */
  notes: string[];
}

export interface Capture {
  cores: number;
  recordedBy: 'valgrind' | 'lackey' | 'recorder';
  /** Why the program did not come to its end, other than the cap. It is one of the trace's warnings. */
  failure?: string;
  warnings: string[];
}
