import { inputError } from '../base/problem';
import { fileRecords } from '../node/file-records';
import type { RecordSource } from '../trace/source';

export interface OpenTrace {
  file: string;
  name: string;
  records: RecordSource;
}

export function openTrace(file: string | undefined, configFile: string): OpenTrace {
  if (file === undefined) {
    const message = 'There is no trace to run. Name one after the config, or add "trace: FILE" to it';
    throw inputError('no-trace', message, { file: configFile });
  }
  const name = file === '-' ? 'standard input' : file;
  return { file, name, records: fileRecords(file, name) };
}
