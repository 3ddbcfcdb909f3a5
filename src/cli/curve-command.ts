import { LineUse } from '../analysis/lines/line-use';
import { curveOf, missesByLines } from '../analysis/reuse/curve';
import { DistanceCounter } from '../analysis/reuse/distances';
import { LIMITS } from '../base/limits';
import { inputError } from '../base/problem';
import { formatBytes, printable } from '../base/words';
import { parseBytes } from '../config/schema/fields';
import { loadConfig } from '../config/load';
import { readSettingsOf } from '../config/resolve';
import type { Holds } from '../engine/machine';
import { fileConfigHost } from '../host/node/config-host';
import { fileRecords } from '../host/node/file-records';
import { csvOf } from '../report/export/csv';
import { formatCurve } from '../report/text/curve';
import { describeLineUse } from '../report/text/reuse-words';
import { jsonText } from '../report/report';
import { Operation, type RecordBatch } from '../trace/records';
import { jobsOnFile, nameOfTrace } from './inputs';
import { printProblems, withProgress, writeOut } from './terminal';

export interface CurveOptions {
  line?: string;
  side: Holds;
  config?: string;
  format?: string;
  json?: boolean;
  csv?: boolean;
}

export async function curveCommand(file: string, options: CurveOptions): Promise<void> {
  const { side: holds, json, csv } = options;
  const name = nameOfTrace(file);
  const loaded = options.config === undefined ? undefined : await loadConfig(options.config, fileConfigHost);
  const config = loaded && { ...loaded.config, traceFormat: options.format ?? loaded.config.traceFormat };
  const caches =
    config?.machine.caches.filter((spec) => [holds, spec.holds].includes('both') || spec.holds === holds) ?? [];
  const line = options.line === undefined ? (caches.at(0)?.line ?? 64) : (parseBytes(options.line) ?? 0);
  if (!Number.isInteger(Math.log2(line)) || line > LIMITS.lineSize)
    throw inputError('usage', `--line is a power of two from 1 to ${formatBytes(LIMITS.lineSize)}`);

  const counter = new DistanceCounter({ line, holds, warmup: config?.warmup });
  const takes = (operation: Operation) => holds !== (operation === Operation.Fetch ? 'data' : 'instructions');
  const everUsed = json || csv ? undefined : new LineUse(line, takes, true);
  const onBatch = (batch: RecordBatch) => (counter.consume(batch), everUsed?.use(batch, 0, batch.count));
  const settings = config ? readSettingsOf(config) : { format: options.format };
  const { warnings } = await withProgress((onProgress) => fileRecords(file, name)(settings, { onBatch, onProgress }));
  printProblems(warnings);
  const distances = counter.finish();
  const curve = curveOf(distances);
  if (!everUsed)
    return writeOut(
      json
        ? jsonText(curve.points)
        : csvOf([['size', 'misses'], ...curve.points.map(({ size, misses }) => [size, misses])]),
    );

  const missesAt = missesByLines(distances);
  writeOut(`${formatCurve(curve, caches, (size) => missesAt(Math.floor(size / line)))}\n\n`);
  writeOut(`Bytes used of each line, over the whole trace: ${describeLineUse(everUsed.finish())}\n`);
  // Standard input cannot be read again.
  if (!config || file === '-') return;
  const run = jobsOnFile({ file, name }).for(config);
  const uses = await Promise.all(
    caches.map((spec) => run('lineUse', { config, cache: config.machine.caches.indexOf(spec) })),
  );
  uses.forEach((use, index) =>
    writeOut(`Bytes used of each line that ${printable(caches[index].name)} loads: ${describeLineUse(use)}\n`),
  );
}
