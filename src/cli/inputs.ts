import { existsSync, statSync } from 'node:fs';
import { inputError } from '../base/problem';
import { loadConfig, type LoadedConfig } from '../config/load';
import { presetNamed } from '../config/presets';
import { readSettingsOf } from '../config/resolve';
import type { Foresight } from '../engine/replacement/next-use-tables';
import { hasConfigName, looksLikeConfig } from '../language/file-kind';
import { fileConfigHost } from '../host/node/config-host';
import { fileRecords } from '../host/node/file-records';
import { JobPool } from '../host/node/workers/job-pool';
import { pause } from '../host/node/pause';
import { TraceJobs } from '../explore/worker-pool';
import { needsRehearsal, rehearse } from '../run/opt-pre-pass';
import { TraceMemory } from '../trace/store/trace-memory';
import type { ReadHooks, RecordSource } from '../trace/source';
import { withProgress } from './terminal';

export interface InputOptions {
  set?: string[];
  format?: string;
}

export interface TraceFile {
  file: string;
  /** In messages. */
  name: string;
}

export type LoadedInputs = Omit<LoadedConfig, 'trace'> & { trace: TraceFile };

export type Inputs = LoadedInputs & { trace: { records: RecordSource }; foresight?: Foresight };

export const nameOfTrace = (file: string): string => (file === '-' ? 'standard input' : file);

export const overridesOf = ({ set = [], format }: InputOptions): string[] =>
  format === undefined ? set : [...set, `traceFormat=${format}`];

export function chooseTrace(
  given: string | undefined,
  { trace }: Pick<LoadedConfig, 'trace'>,
  configFile: string,
): TraceFile {
  const file = given ?? trace?.file;
  if (file !== undefined) return { file, name: nameOfTrace(file) };
  const message = 'There is no trace to run. Name one after the config, or add "trace: FILE" to it';
  throw inputError('no-trace', message, { file: configFile });
}

export async function loadInputs(
  configFile: string,
  traceFile: string | undefined,
  options: InputOptions,
): Promise<LoadedInputs> {
  const loaded = await loadConfig(configFile, fileConfigHost, { overrides: overridesOf(options) });
  return { ...loaded, trace: chooseTrace(traceFile, loaded, configFile) };
}

/** Ready for one run. */
export async function openInputs(
  configFile: string,
  traceFile: string | undefined,
  options: InputOptions,
): Promise<Inputs> {
  const loaded = await loadInputs(configFile, traceFile, options);
  const { config, trace } = loaded;
  const opened = { records: () => fileRecords(trace.file, trace.name) };
  if (!needsRehearsal(config)) return { ...loaded, trace: { ...trace, records: opened.records() } };

  const records = await withProgress((onProgress) =>
    new TraceMemory(pause).keepWhole(opened, readSettingsOf(config), onProgress),
  );
  const foresight = await withProgress((onProgress) => rehearse(config, records, onProgress));
  return { ...loaded, trace: { ...trace, records }, foresight };
}

/** Ready for many runs, on every core. */
export function jobsOnFile(
  { file, name }: TraceFile,
  threads?: number,
  onProgress?: ReadHooks['onProgress'],
): TraceJobs {
  let isRead = false;
  function records(): RecordSource {
    if (isRead && (file === '-' || !statSync(file).isFile()))
      throw inputError(
        'usage',
        'These configs read the trace differently, and a pipe can be read only once; save it to a file',
        { file: name },
      );
    isRead = file === '-' || existsSync(file);
    return fileRecords(file, name);
  }
  return new TraceJobs(new JobPool(threads), { records, input: { name, path: file } }, pause, onProgress);
}

export async function isConfig(file: string): Promise<boolean> {
  if (hasConfigName(file) || (presetNamed(file) && !existsSync(file))) return true;
  // A pipe can be read only once.
  if (!existsSync(file) || !statSync(file).isFile()) return false;
  return fileConfigHost.readText(file).then(looksLikeConfig, () => false);
}
