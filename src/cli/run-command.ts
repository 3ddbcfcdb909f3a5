import path from 'node:path';
import { once } from '../base/once';
import { inputError, type Problem, problemsOf } from '../base/problem';
import { readSettingsOf } from '../config/resolve';
import { isLongFile } from '../host/node/workers/decoder-thread';
import { isSameFile, type Write } from '../host/node/output-file';
import { readPageAssets } from '../host/node/page-assets';
import { reportCsv } from '../report/export/csv';
import { type Expectation, failureOf, readExpectation } from '../report/expectation';
import { RecordLog } from '../report/export/log';
import { whyNoPipeline } from '../report/build/pipeline-report';
import { jsonText, type Report } from '../report/report';
import { formatReport } from '../report/text/report';
import { pageDataOf } from '../inspect/charts/page-data';
import { fitsKernel } from '../run/plain/kernel';
import { plainLruReport } from '../run/plain/report';
import { reportPage } from '../inspect/charts/report-page';
import { fittedToTrace } from '../run/fitting';
import { Inspection } from '../inspect/inspected-run';
import { Simulation } from '../run/simulation';
import type { TraceSummary } from '../trace/decode/decoding';
import type { RecordBatch } from '../trace/records';
import type { RecordSource } from '../trace/source';
import { type InputOptions, type Inputs, openInputs } from './inputs';
import { RunFindings } from './run-findings';
import { ExitStatus, printProblems, withProgress, writeFile, writeOut } from './terminal';

export interface RunOptions extends InputOptions {
  json?: boolean;
  csv?: boolean;
  cost?: boolean;
  findings?: boolean;
  log?: string;
  html?: string;
  expect?: string[];
}

/** Calls `work` with a way to write to the file, if one is named. */
function writingTo<Value>(file: string | undefined, work: (write?: Write) => Promise<Value>): Promise<Value> {
  return file === undefined ? work() : writeFile(file, work);
}

export async function runCommand(
  configFile: string,
  traceFile: string | undefined,
  options: RunOptions,
): Promise<void> {
  const expectations = (options.expect ?? []).map(readExpectation);
  const inputs = await openInputs(configFile, traceFile, options);
  const { trace } = inputs;
  const { log, html } = options;
  for (const file of [log, html].filter((output) => output !== undefined)) {
    if ([configFile, trace.file].some((input) => isSameFile(input, file))) {
      throw inputError('usage', 'This would overwrite an input; choose another file', { file });
    }
    if (log !== undefined && html !== undefined && path.resolve(log) === path.resolve(html)) {
      throw inputError('usage', '--log and --html need a file each', { file });
    }
  }

  const isTable = !options.json && !options.csv;
  const finder = (options.findings ?? isTable) ? new RunFindings(inputs, options.findings === true) : undefined;
  const { report, find, machine } = await writingTo(log, (writeLog) =>
    writingTo(html, (writePage) => simulate(inputs, configFile, { writeLog, writePage, finder })),
  );
  // Writing to a closed pipe ends the process, so the verdict comes first.
  const failures = judge(expectations, report);
  if (isTable) writeOut(formatReport(report, machine, trace.name, options.cost));
  else writeOut(options.csv ? reportCsv(report, machine) : jsonText({ ...report, findings: await find() }));
  if (isTable && finder) writeOut(finder.textOf(await find()));
  const fallback = options.csv && whyNoPipeline(report.timing);
  if (fallback) printProblems([{ severity: 'warning', code: 'trace', message: fallback }]);
  printProblems(failures);
}

/** Sets the exit status. A misspelt field does not cost the report of a long run. */
function judge(expectations: Expectation[], report: Report): Problem[] {
  try {
    const failures = expectations.flatMap((expectation) => failureOf(expectation, report) ?? []);
    if (failures.length > 0) process.exitCode = ExitStatus.FailedExpectation;
    return failures.map((message) => ({ severity: 'error', code: 'expectation', message }));
  } catch (error) {
    process.exitCode = ExitStatus.BadInput;
    return problemsOf(error);
  }
}

async function simulateQuickly({ config, trace }: Inputs, finder: RunFindings | undefined) {
  let read: TraceSummary | undefined;
  const records: RecordSource = async (settings, hooks) => (read = await trace.records(settings, hooks));
  const report = await withProgress((onProgress) =>
    plainLruReport(config, records, {
      onProgress,
      onBatch: (batch) => finder?.keep(batch),
      recordsWithLines: finder?.mostRecords ?? 0,
    }),
  );
  if (!report || !read) return undefined;
  const summary = read;
  printProblems(summary.warnings);
  return { report, find: once(async () => finder?.find(report, summary)), machine: config.machine };
}

async function simulate(
  inputs: Inputs,
  configFile: string,
  { writeLog, writePage, finder }: { writeLog?: Write; writePage?: Write; finder?: RunFindings },
) {
  const { config, trace, foresight } = inputs;
  // A short trace would gain nothing, and a pipe could not be read again.
  if (!writeLog && !writePage && fitsKernel(config) && isLongFile(trace.file)) {
    const quick = await simulateQuickly(inputs, finder);
    if (quick) return quick;
    finder?.restart();
  }
  const onBatch = (batch: RecordBatch): void => (finder?.keep(batch), runFor(batch).simulation.consume(batch));
  // No batch arrives before the next await, and a decoding thread gets going while the caches are built.
  const reading = withProgress((onProgress) => trace.records(readSettingsOf(config), { onBatch, onProgress }));
  const runFor = fittedToTrace(config, (fitted) => {
    const inspection = writePage && new Inspection(fitted, undefined, foresight);
    const simulation = inspection?.simulation ?? new Simulation(fitted, 0, foresight);
    if (writeLog) simulation.observe(new RecordLog(fitted.machine, simulation.simulator.hierarchy, writeLog));
    return { inspection, simulation };
  });

  const read = await reading;
  const { inspection, simulation } = runFor();
  const summary = inspection?.finish(read);
  const report = summary?.report ?? simulation.finish(read);
  printProblems(simulation.warnings);
  const find = once(async () => finder?.find(report, read));
  if (writePage && inspection && summary) {
    const names = { configName: path.basename(configFile), traceName: path.basename(trace.name) };
    writePage(reportPage({ ...pageDataOf(inspection, summary, names), findings: await find() }, readPageAssets()));
  }
  return { report, find, machine: simulation.config.machine };
}
