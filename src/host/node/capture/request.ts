export const CAPTURE_DEFAULTS = { maxRecords: 20_000_000, timeLimit: 60 };

/** Plain data, so it can go to a worker. */
export interface CaptureRequest {
  /** Source files, or one executable. */
  inputs: string[];
  output: string;
  args: string[];
  /** Where the compiler and the program run. */
  cwd: string;
  compiler?: string;
  flags: string[];
  maxRecords: number;
  /** In seconds. */
  timeLimit: number;
  /** Under Valgrind. The recorder always does. */
  foldsHeaders: boolean;
  inheritsInput: boolean;
}

export interface CaptureHooks {
  signal: AbortSignal;
  onStage(stage: string): void;
  /** Of the compiler, and of the program. */
  onOutput(text: string): void;
}

export interface Capture {
  cores: number;
  /** Why the program did not come to its end, other than the cap. It is one of the trace's warnings. */
  failure?: string;
  warnings: string[];
}
