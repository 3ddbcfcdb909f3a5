import type { Problem } from '../base/problem';
import { formatProblem } from '../report/problem-text';

export const enum ExitStatus {
  Success = 0,
  BadInput = 2,
}

export function printProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) process.stderr.write(problems.map(formatProblem).join(''));
}

const PROGRESS_INTERVAL_MS = 200;

/** Shows how far `work` has got, on a terminal only. */
export async function withProgress<Value>(
  work: (show: (progress: number | undefined) => void) => Promise<Value>,
): Promise<Value> {
  const started = Date.now();
  let shownAt = started;
  try {
    return await work((progress) => {
      if (Date.now() - shownAt < PROGRESS_INTERVAL_MS || !process.stderr.isTTY) return;
      shownAt = Date.now();
      const amount =
        progress === undefined ? `${Math.round((shownAt - started) / 1000)} s` : `${Math.floor(progress * 100)}%`;
      process.stderr.write(`\rSimulating… ${amount}`);
    });
  } finally {
    if (shownAt > started) process.stderr.write('\r\x1b[K');
  }
}
