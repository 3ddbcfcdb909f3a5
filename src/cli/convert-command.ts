import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import { writeYaml } from '../config/write-yaml';
import { fileConfigHost } from '../node/config-host';
import { isSameFile, OutputFile } from '../node/output-file';
import { writeOut } from './terminal';

export async function convertCommand(file: string, { output }: { output?: string }): Promise<void> {
  const { tree, isXml } = await loadConfig(file, fileConfigHost);
  if (!isXml) throw inputError('usage', 'This config is YAML already', { file });
  const yaml = writeYaml(tree);
  if (output === undefined) writeOut(yaml);
  else if (isSameFile(file, output))
    throw inputError('usage', 'The output would overwrite the input; choose another file', { file });
  else await OutputFile.write(output, (write) => Promise.resolve(write(yaml)));
}
