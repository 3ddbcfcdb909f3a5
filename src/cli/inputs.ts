import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import { type Config, readSettingsOf } from '../config/resolve';
import type { Foresight } from '../engine/replacement/foresight';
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
  const name = file === '-' ? 'standard input' : file;
  const config = { ...loaded.config, traceFormat: options.format ?? loaded.config.traceFormat };
  if (!needsRehearsal(config)) return { config, trace: { file, name, records: fileRecords(file, name) } };

  const memory = new TraceMemory(() => new Promise(setImmediate));
  const opened = { records: () => fileRecords(file, name) };
  const records = await withProgress((onProgress) => memory.keepWhole(opened, readSettingsOf(config), onProgress));
  const foresight = await withProgress((onProgress) => rehearse(config, records, onProgress));
  return { config, trace: { file, name, records }, foresight };
}
