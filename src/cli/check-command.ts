import { existsSync, statSync } from 'node:fs';
import type { Problem } from '../base/problem';
import { printable } from '../base/words';
import { presetNamed } from '../config/presets';
import { checkConfig } from '../language/config-problems';
import { hasConfigName, looksLikeConfig } from '../language/file-kind';
import { checkTrace } from '../language/trace-problems';
import { fileConfigHost } from '../node/config-host';
import { fileTrace } from '../node/trace-files';
import { ExitStatus, printProblems, writeOut } from './terminal';

export async function checkCommand(files: string[], options: { format?: string }): Promise<void> {
  for (const file of files) {
    const { kind, problems } = await checkFile(file, options.format);
    printProblems(problems);
    if (problems.some(({ severity }) => severity === 'error')) process.exitCode = ExitStatus.BadInput;
    else writeOut(`${printable(file)}: ok (${kind})\n`);
  }
}

async function checkFile(file: string, format: string | undefined): Promise<{ kind: string; problems: Problem[] }> {
  if (await isConfig(file)) {
    const { problems } = await checkConfig(file, fileConfigHost, (trace) => Promise.resolve(existsSync(trace)));
    return { kind: 'config', problems };
  }
  const check = await checkTrace(fileTrace(file), { format });
  return { kind: `${check.format ?? 'unknown'} trace`, problems: check.problems };
}

async function isConfig(file: string): Promise<boolean> {
  if (hasConfigName(file) || (presetNamed(file) && !existsSync(file))) return true;
  // A pipe can be read only once.
  if (!existsSync(file) || !statSync(file).isFile()) return false;
  return fileConfigHost.readText(file).then(looksLikeConfig, () => false);
}
