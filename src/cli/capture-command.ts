import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import { LIMITS } from '../base/limits';
import { formatCount } from '../base/words';
import { PROGRAM_PRESET } from '../config/presets';
import { capture } from '../host/node/capture';
import { recorderSource } from '../host/node/capture/build';
import { CAPTURE_DEFAULTS } from '../host/node/capture/request';
import { fileConfigHost } from '../host/node/config-host';
import { runCommand, type RunOptions } from './run-command';
import { exitingOnSignals, ExitStatus, printProblems, writeErrors, writeTo } from './terminal';

export interface CaptureOptions extends RunOptions {
  output: string;
  config?: string;
  compiler?: string;
  flags?: string[];
  maxRecords?: string;
  timeLimit?: string;
  foldHeaders?: boolean;
  simulate: boolean;
}

/** At blanks outside quotes. Nothing else that a shell would do is done. */
const wordsIn = (text: string) =>
  (text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));

function numberIn(text: string | undefined, usual: number, most: number, what: string): number {
  const value = text === undefined ? usual : Number(text.replace(/[,_]/g, ''));
  if (!(value > 0 && value <= most)) throw inputError('usage', `${what} above 0, up to ${formatCount(most)}`);
  return value;
}

/** `words` has the files, and then what followed `--`. */
export async function captureCommand(words: string[], options: CaptureOptions): Promise<void> {
  const afterDashes = process.argv.includes('--') ? process.argv.length - 1 - process.argv.indexOf('--') : 0;
  const [inputs, args] = [words.slice(0, words.length - afterDashes), words.slice(words.length - afterDashes)];
  const { output, config = PROGRAM_PRESET, set = [] } = options;
  if (inputs.length === 0) throw inputError('usage', 'Name the source files, or an executable, before --');
  if (output === '-') throw inputError('usage', 'The trace must go to a file');
  // A slip in the config should not cost a run.
  const { machine } = (await loadConfig(config, fileConfigHost, { overrides: set })).config;
  const request = {
    ...{ inputs, args, output, cwd: process.cwd(), compiler: options.compiler, inheritsInput: true },
    flags: (options.flags ?? []).flatMap(wordsIn),
    maxRecords: Math.ceil(
      numberIn(options.maxRecords, CAPTURE_DEFAULTS.maxRecords, LIMITS.capturedRecords, '--max-records is a count'),
    ),
    timeLimit: numberIn(
      options.timeLimit,
      CAPTURE_DEFAULTS.timeLimit,
      LIMITS.captureSeconds,
      '--time-limit is a number of seconds',
    ),
    foldsHeaders: options.foldHeaders === true,
  };
  const hooks = { signal: new AbortController().signal, onOutput: writeErrors, onStage: () => undefined };
  const { cores, failure, warnings } = await exitingOnSignals(() => capture(request, hooks));
  if (options.simulate)
    await runCommand(config, output, {
      ...options,
      set: cores > machine.coreIds.length ? [...set, `cores=${cores}`] : set,
    });
  else printProblems(warnings.map((message) => ({ severity: 'warning', code: 'program', message, file: output })));
  if (failure) process.exitCode = ExitStatus.BadInput;
}

export function recorderCommand({ output }: { output?: string }): Promise<void> {
  return writeTo(output, recorderSource());
}
