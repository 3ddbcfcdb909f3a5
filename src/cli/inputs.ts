import { existsSync, statSync } from 'node:fs';
import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import { presetNamed } from '../config/presets';
import { type Config, readSettingsOf } from '../config/resolve';
import type { Foresight } from '../engine/replacement/foresight';
import { hasConfigName, looksLikeConfig } from '../language/file-kind';
import { fileConfigHost } from '../node/config-host';
import { fileRecords } from '../node/file-records';
import { needsRehearsal, rehearse } from '../run/rehearsal';
import { TraceMemory } from '../run/trace-memory';
import type { RecordSource } from '../trace/source';
import { withProgress } from './terminal';

export interface InputOptions {
  set?: string[];
  format?: string;
}

export interface Inputs {
  config: Config;
  trace: { file: string; name: string; records: RecordSource };
  foresight?: Foresight;
}

export const nameOfTrace = (file: string): string => (file === '-' ? 'standard input' : file);

export async function openInputs(
  configFile: string,
  traceFile: string | undefined,
  options: InputOptions,
): Promise<Inputs> {
  const loaded = await loadConfig(configFile, fileConfigHost, { overrides: options.set });
  const file = traceFile ?? loaded.trace?.file;
  if (file === undefined) {
    const message = 'There is no trace to run. Name one after the config, or add "trace: FILE" to it';
    throw inputError('no-trace', message, { file: configFile });
  }
  const name = nameOfTrace(file);
  const config = { ...loaded.config, traceFormat: options.format ?? loaded.config.traceFormat };
  if (!needsRehearsal(config)) return { config, trace: { file, name, records: fileRecords(file, name) } };

  const memory = new TraceMemory(() => new Promise(setImmediate));
  const opened = { records: () => fileRecords(file, name) };
  const records = await withProgress((onProgress) => memory.keepWhole(opened, readSettingsOf(config), onProgress));
  const foresight = await withProgress((onProgress) => rehearse(config, records, onProgress));
  return { config, trace: { file, name, records }, foresight };
}

export async function isConfig(file: string): Promise<boolean> {
  if (hasConfigName(file) || (presetNamed(file) && !existsSync(file))) return true;
  // A pipe can be read only once.
  if (!existsSync(file) || !statSync(file).isFile()) return false;
  return fileConfigHost.readText(file).then(looksLikeConfig, () => false);
}
