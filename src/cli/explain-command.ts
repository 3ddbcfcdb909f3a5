import { inputError } from '../base/problem';
import { formatCount } from '../base/words';
import { readSettingsOf } from '../config/resolve';
import type { Explanation } from '../explain/explanation';
import { explanationText } from '../explain/text';
import { formatInstances } from '../report/text';
import { ExplanationStream } from '../run/explanation-stream';
import { simulationWithHistory } from '../run/watched';
import type { RecordBatch } from '../trace/records';
import { type InputOptions, openInputs } from './inputs';
import { printProblems, withProgress, writeOut } from './terminal';

class Finished extends Error {}

export async function explainCommand(
  configFile: string,
  traceFile: string,
  lineText: string | undefined,
  options: InputOptions,
): Promise<void> {
  const line = lineText === undefined ? undefined : Number(lineText.replaceAll(',', ''));
  if (line !== undefined && !(Number.isSafeInteger(line) && line > 0))
    throw inputError('usage', 'LINE must be the number of a line of the trace, from 1');
  const { config, trace, foresight } = await openInputs(configFile, traceFile, options);
  const machinery = simulationWithHistory(config, foresight);
  const { simulation } = machinery;
  const stream = new ExplanationStream(machinery, line === undefined ? Infinity : 1);
  const settings = readSettingsOf(config);

  if (line === undefined) {
    const writeReady = () =>
      writeOut(
        stream
          .take()
          .map((each) => `${explanationText(each)}\n`)
          .join(''),
      );
    const onBatch = (batch: RecordBatch) =>
      simulation.consume(batch, (from, to) => {
        for (let index = from; index < to; index++) stream.explain(batch, index);
        writeReady();
      });
    const report = simulation.finish(await trace.records(settings, { onBatch }));
    writeReady();
    writeOut(formatInstances(report, config.machine));
    return printProblems(simulation.warnings);
  }

  let found: Explanation | undefined;
  let isReached = false;
  let nearestLine = 0;
  function onBatch(batch: RecordBatch): void {
    const next = isReached ? -1 : batch.lines.subarray(0, batch.count).findIndex((each) => each >= (line ?? 0));
    const passed = next < 0 ? batch.count : next;
    stream.pass(batch, 0, passed);
    if (passed > 0) nearestLine = batch.lines[passed - 1];
    if (next >= 0) {
      nearestLine ||= batch.lines[next];
      if (batch.lines[next] !== line) throw new Finished();
      isReached = true;
      stream.explain(batch, next);
      stream.pass(batch, next + 1, batch.count);
    }
    if ((found = stream.take().at(0))) throw new Finished();
  }
  await withProgress((onProgress) => trace.records(settings, { onBatch, onProgress })).catch((error: unknown) => {
    if (!(error instanceof Finished)) throw error;
  });
  if (!found) machinery.clock.stop();
  found ??= stream.take().at(0);
  const nearest = nearestLine > 0 ? `; there is one on line ${formatCount(nearestLine)}` : '';
  if (!found)
    throw inputError('usage', `There is no record on line ${formatCount(line)}${nearest}`, { file: trace.name });
  writeOut(explanationText(found));
}
