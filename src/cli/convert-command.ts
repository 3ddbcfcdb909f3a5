import { gzipSync } from 'node:zlib';
import { inputError } from '../base/problem';
import { counted } from '../base/words';
import { loadConfig } from '../config/load';
import { writeYaml } from '../config/write-yaml';
import { fileConfigHost } from '../node/config-host';
import { isSameFile, type Write } from '../node/output-file';
import { fileTrace } from '../node/trace-files';
import { TraceReader } from '../trace/reader';
import { TraceWriter, WRITTEN_FORMATS, type WrittenFormat } from '../trace/writing';
import { isConfig, nameOfTrace } from './inputs';
import { printProblems, writeFile, writeOut } from './terminal';

export interface ConvertOptions {
  output?: string;
  to?: WrittenFormat;
  format?: string;
}

export async function convertCommand(file: string, options: ConvertOptions): Promise<void> {
  const { output } = options;
  if (output !== undefined && isSameFile(file, output))
    throw inputError('usage', 'The output would overwrite the input; choose another file', { file });
  if (/\.(xz|zstd?|bz2|zip)$/i.test(output ?? ''))
    throw inputError('usage', 'Only .gz is compressed as it is written; pipe the output to another compressor', {
      file: output,
    });
  const convert = (await isConfig(file)) ? convertConfig : convertTrace;
  if (output === undefined) return convert(file, options, writeOut);
  // Members of a gzip file may follow one another, and it needs at least one.
  await writeFile(output, (write) => {
    if (!/\.gz$/i.test(output)) return convert(file, options, write);
    write(gzipSync(''));
    return convert(file, options, (text) => write(gzipSync(text)));
  });
}

async function convertConfig(file: string, { to }: ConvertOptions, write: Write): Promise<void> {
  if (to) throw inputError('usage', 'This is a config, and --to is for traces', { file });
  const { tree, isXml } = await loadConfig(file, fileConfigHost);
  if (!isXml) throw inputError('usage', 'This config is YAML already', { file });
  write(writeYaml(tree));
}

async function convertTrace(file: string, { to, output = '', format }: ConvertOptions, write: Write): Promise<void> {
  const name = nameOfTrace(file);
  const ending = /\.(\w+)(\.gz)?$/i.exec(output)?.[1].toLowerCase();
  const target = to ?? WRITTEN_FORMATS.find((each) => each === ending) ?? 'native';
  const writer = new TraceWriter(target, (core) => (core === 0 ? undefined : reader.coresNamed[core - 1]));
  const reader: TraceReader = new TraceReader({ file: name, format, onBatch: (batch) => write(writer.bytesOf(batch)) });
  for await (const { bytes } of fileTrace(file, name).chunks()) reader.push(bytes);
  const { warnings, passedOver } = reader.finish();
  const remarks = [
    ...writer.losses,
    ...(passedOver > 0 ? [`Passed over ${counted(passedOver, 'line')} of other text`] : []),
  ];
  printProblems([
    ...warnings,
    ...remarks.map((message) => ({ severity: 'warning', code: 'lossy', message, file: name }) as const),
  ]);
}
