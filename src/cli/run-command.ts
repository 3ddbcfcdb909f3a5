import { inputError } from '../base/problem';
import { loadConfig } from '../config/load';
import { type Config, readSettingsOf } from '../config/resolve';
import { fileConfigHost } from '../node/config-host';
import { isSameFile, OutputFile } from '../node/output-file';
import { RecordLog } from '../report/log';
import type { Report } from '../report/report';
import { formatReport } from '../report/text';
import { Simulation } from '../run/simulation';
import type { RecordSource } from '../trace/source';
import { openTrace } from './open-trace';
import { printProblems, withProgress } from './terminal';

export interface RunOptions {
  json?: boolean;
  log?: string;
  set?: string[];
  format?: string;
}

export async function runCommand(
  configFile: string,
  traceFile: string | undefined,
  options: RunOptions,
): Promise<void> {
  const loaded = await loadConfig(configFile, fileConfigHost, { overrides: options.set });
  const config = { ...loaded.config, traceFormat: options.format ?? loaded.config.traceFormat };
  const trace = openTrace(traceFile ?? loaded.trace?.file, configFile);
  const { log } = options;
  if (log !== undefined && [configFile, trace.file].some((input) => isSameFile(input, log))) {
    throw inputError('usage', 'The log would overwrite an input; choose another file', { file: log });
  }
  const report = await (log === undefined
    ? simulate(config, trace.records)
    : OutputFile.write(log, (write) => simulate(config, trace.records, write)));
  process.stdout.write(
    options.json ? `${JSON.stringify(report, null, 2)}\n` : formatReport(report, config.machine, trace.name),
  );
}

async function simulate(config: Config, source: RecordSource, writeLog?: (text: string) => void): Promise<Report> {
  const simulation = new Simulation(config);
  if (writeLog) simulation.observe(new RecordLog(config.machine, simulation.simulator.hierarchy, writeLog));
  const summary = await withProgress((onProgress) =>
    source(readSettingsOf(config), { onBatch: (batch) => simulation.consume(batch), onProgress }),
  );
  const report = simulation.finish(summary);
  printProblems(simulation.warnings);
  return report;
}
