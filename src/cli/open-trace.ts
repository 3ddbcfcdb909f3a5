import { fileRecords } from '../node/file-records';
import type { RecordSource } from '../trace/source';

export interface OpenTrace {
  file: string;
  name: string;
  records: RecordSource;
}

export function openTrace(file: string): OpenTrace {
  const name = file === '-' ? 'standard input' : file;
  return { file, name, records: fileRecords(file, name) };
}
