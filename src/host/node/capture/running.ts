import { closeSync, existsSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import { inputError } from '../../../base/problem';
import { fileError } from '../file-errors';
import { counted, formatCount } from '../../../base/words';
import { type ProcessExit, runProcess } from './processes';
import type { Launch, ProgramHooks } from '../profile/request';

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

export function environmentOf({ env = {} }: Launch): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries({ ...process.env, ...env }).filter(([, value]) => value !== null),
  ) as NodeJS.ProcessEnv;
}

function openInput({ input }: Launch): number | undefined {
  if (typeof input !== 'object') return undefined;
  try {
    return openSync(input.file, 'r');
  } catch (error) {
    throw fileError(error, input.file);
  }
}

/** `env` is added to the launch's own. */
export async function runProgram(
  { command, args, env, advice, enough }: Command,
  launch: Launch,
  hooks: ProgramHooks,
): Promise<Run> {
  const cwd = launch.programCwd ?? launch.cwd;
  if (!existsSync(cwd)) throw inputError('file', 'There is no such folder for the program to run in', { file: cwd });
  const timeout = launch.timeLimit === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * launch.timeLimit));
  const signal = AbortSignal.any([hooks.signal, timeout, enough].filter((each) => each !== undefined));
  const opened = openInput(launch);
  const ending = await runProcess(command, args, {
    ...{ cwd, signal, advice, output: hooks.output },
    env: { ...environmentOf(launch), ...env },
    input: launch.input === 'inherit' ? 0 : opened,
    onOutput: (text) => hooks.onOutput(text),
  }).finally(() => opened !== undefined && closeSync(opened));
  hooks.signal.throwIfAborted();
  return { ...ending, isTimedOut: timeout?.aborted === true && ending.signal === 'SIGKILL' };
}

/** What a result should say about how its run ended. A `failure` is one that the user did not ask for. */
export function describeEnd(
  run: Run,
  isCapped: boolean,
  { maxRecords = 0, timeLimit = 0 }: Launch,
): { warning?: string; isFailure: boolean } {
  const kept = 'The figures have what it did until then';
  if (isCapped) {
    const warning =
      `The program was stopped at the cap of ${counted(maxRecords, 'record')}; ` +
      '--max-records, or the setting hitmap.capture.maxRecords, raises it';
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
