import { constants } from 'node:os';
import { counted, formatCount } from '../../../base/words';
import { type ProcessExit, runProcess } from './processes';
import type { CaptureHooks, CaptureRequest } from './request';

const CRASHES: Partial<Record<NodeJS.Signals, string>> = {
  SIGSEGV: 'a segmentation fault',
  SIGABRT: 'an abort',
  SIGFPE: 'an arithmetic fault',
  SIGBUS: 'a bus error',
  SIGILL: 'an illegal instruction',
};

export const NO_LINES = 'The program has no line numbers; build it with -g, and do not strip it';

export interface Run extends ProcessExit {
  isTimedOut: boolean;
}

export interface Command {
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  advice: string;
  /** Stops it early, without that being a failure. */
  enough?: AbortSignal;
}

export async function runProgram(
  { command, args, env, advice, enough }: Command,
  request: CaptureRequest,
  hooks: CaptureHooks,
): Promise<Run> {
  const timeout = AbortSignal.timeout(Math.ceil(1000 * request.timeLimit));
  const signal = AbortSignal.any([hooks.signal, timeout, ...(enough ? [enough] : [])]);
  const input = { isInherited: request.inheritsInput };
  const ending = await runProcess(command, args, {
    cwd: request.cwd,
    env,
    signal,
    advice,
    input,
    onOutput: (text) => hooks.onOutput(text),
  });
  hooks.signal.throwIfAborted();
  return { ...ending, isTimedOut: timeout.aborted && ending.signal === 'SIGKILL' };
}

/** What the trace should say about how its run ended. A `failure` is one that the user did not ask for. */
export function describeEnd(
  run: Run,
  isCapped: boolean,
  { maxRecords, timeLimit }: CaptureRequest,
): { warning?: string; isFailure: boolean } {
  const kept = 'The trace has what it did until then';
  if (isCapped) {
    const warning = `The program was stopped at the cap of ${counted(maxRecords, 'record')}; --max-records, or the setting hitmap.capture.maxRecords, raises it`;
    return { warning, isFailure: false };
  }
  if (run.isTimedOut) {
    const limit = timeLimit < 10 ? timeLimit : formatCount(timeLimit);
    return {
      warning: `The program had not ended after the time limit of ${limit} s, and was stopped. ${kept}`,
      isFailure: true,
    };
  }
  if (run.signal)
    return {
      warning: `The program crashed with ${CRASHES[run.signal] ?? `signal ${constants.signals[run.signal]}`} (${run.signal}). ${kept}`,
      isFailure: true,
    };
  return {
    warning: run.status === 0 ? undefined : `The program ended with status ${run.status ?? ''}`,
    isFailure: false,
  };
}
