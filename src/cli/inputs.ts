import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import type { Config } from '../config/resolve';
import { fileConfigHost } from '../node/config-host';
import { fileRecords } from '../node/file-records';
import type { RecordSource } from '../trace/source';

export interface InputOptions {
  set?: string[];
  format?: string;
}

export interface Inputs {
  config: Config;
  trace: { file: string; name: string; records: RecordSource };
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
  return {
    config: { ...loaded.config, traceFormat: options.format ?? loaded.config.traceFormat },
    trace: { file, name, records: fileRecords(file, name) },
  };
}
