import path from 'node:path';
import { inputError } from '../base/problem';
import { readSettingsOf } from '../config/resolve';
import { isSameFile, OutputFile } from '../node/output-file';
import { readPageAssets } from '../node/page-assets';
import { reportCsv } from '../report/csv';
import { RecordLog } from '../report/log';
import { reportJson } from '../report/report';
import { formatReport } from '../report/text';
import { pageDataOf } from '../run/page-data';
import { reportPage } from '../run/report-page';
import { Inspection } from '../run/inspection';
import { Simulation } from '../run/simulation';
import { type InputOptions, openInputs } from './inputs';
import { printProblems, withProgress, writeOut } from './terminal';

export interface RunOptions extends InputOptions {
  json?: boolean;
  csv?: boolean;
  log?: string;
  html?: string;
}

type Write = (text: string) => void;

/** Calls `work` with a way to write to the file, if one is named. */
function writingTo<Value>(file: string | undefined, work: (write?: Write) => Promise<Value>): Promise<Value> {
  return file === undefined ? work() : OutputFile.write(file, work);
}

export async function runCommand(
  configFile: string,
  traceFile: string | undefined,
  options: RunOptions,
): Promise<void> {
  const { config, trace } = await openInputs(configFile, traceFile, options);
  const { log, html } = options;
  for (const file of [log, html].filter((output) => output !== undefined)) {
    if ([configFile, trace.file].some((input) => isSameFile(input, file))) {
      throw inputError('usage', 'This would overwrite an input; choose another file', { file });
    }
    if (log !== undefined && html !== undefined && path.resolve(log) === path.resolve(html)) {
      throw inputError('usage', '--log and --html need a file each', { file });
    }
  }

  const inspection = html === undefined ? undefined : new Inspection(config);
  const simulation = inspection?.simulation ?? new Simulation(config);
  const report = await writingTo(log, (writeLog) =>
    writingTo(html, async (writePage) => {
      if (writeLog) simulation.observe(new RecordLog(config.machine, simulation.simulator.hierarchy, writeLog));
      const read = await withProgress((onProgress) =>
        trace.records(readSettingsOf(config), { onBatch: (batch) => simulation.consume(batch), onProgress }),
      );
      if (!inspection) return simulation.finish(read);
      const summary = inspection.finish(read);
      const names = { configName: path.basename(configFile), traceName: path.basename(trace.name) };
      writePage?.(reportPage(pageDataOf(inspection, summary, names), readPageAssets()));
      return summary.report;
    }),
  );
  printProblems(simulation.warnings);
  writeOut(
    options.json
      ? reportJson(report)
      : options.csv
        ? reportCsv(report, config.machine)
        : formatReport(report, config.machine, trace.name),
  );
}
