import { existsSync } from 'node:fs';
import { inputError } from '../base/problem';
import { lastTrue } from '../base/search';
import { formatCount } from '../base/words';
import { readSettingsOf } from '../config/resolve';
import type { Explanation } from '../inspect/explain/explanation';
import { explanationText } from '../inspect/explain/text';
import { formatInstances } from '../report/text/report';
import { ExplanationStream } from '../inspect/explain/explanation-stream';
import { fittedToTrace } from '../run/fitting';
import { simulationWithHistory } from '../inspect/watched';
import type { RecordBatch } from '../trace/records';
import { type InputOptions, openInputs } from './inputs';
import { printProblems, withProgress, writeOut } from './terminal';

class Finished extends Error {}

export async function explainCommand(
  configFile: string,
  second: string | undefined,
  third: string | undefined,
  options: InputOptions,
): Promise<void> {
  const isLineAlone = third === undefined && second !== undefined && /^\d[\d,]*$/.test(second) && !existsSync(second);
  const [traceFile, lineText] = isLineAlone ? [undefined, second] : [second, third];
  const line = lineText === undefined ? undefined : Number(lineText.replaceAll(',', ''));
  if (line !== undefined && !(Number.isSafeInteger(line) && line > 0))
    throw inputError('usage', 'LINE must be the number of a line of the trace, from 1');
  const { config, trace, foresight } = await openInputs(configFile, traceFile, options);
  const runFor = fittedToTrace(config, (fitted) => {
    const machinery = simulationWithHistory(fitted, foresight);
    return { simulation: machinery.simulation, stream: new ExplanationStream(machinery) };
  });
  const settings = readSettingsOf(config);

  if (line === undefined) {
    const writeReady = () =>
      writeOut(
        runFor()
          .stream.take()
          .map((each) => `${explanationText(each)}\n`)
          .join(''),
      );
    const onBatch = (batch: RecordBatch) =>
      runFor(batch).simulation.consume(batch, (from, to) => {
        for (let index = from; index < to; index++) runFor().stream.explain(batch, index);
        writeReady();
      });
    const summary = await trace.records(settings, { onBatch });
    const { simulation } = runFor();
    const report = simulation.finish(summary);
    writeReady();
    writeOut(formatInstances(report, config.machine));
    return printProblems(simulation.warnings);
  }

  const found: Explanation[] = [];
  let [count, nearestLine, isPast] = [0, 0, false];
  const onBatch = (batch: RecordBatch) => {
    const { stream } = runFor(batch);
    const lines = batch.lines.subarray(0, batch.count);
    const [from, to] = [line - 1, line].map((last) => lastTrue(lines.length, (index) => lines[index] <= last) + 1);
    nearestLine = lines[from - 1] || nearestLine || lines[from] || 0;
    stream.pass(batch, 0, from);
    for (let index = from; index < to; index++) stream.explain(batch, index);
    stream.pass(batch, to, batch.count);
    count += to - from;
    isPast ||= to < batch.count;
    for (const explanation of stream.take()) found.push(explanation);
    if (isPast && found.length === count) throw new Finished();
  };
  await withProgress((onProgress) => trace.records(settings, { onBatch, onProgress })).catch((error: unknown) => {
    if (!(error instanceof Finished)) throw error;
  });
  const { simulation, stream } = runFor();
  simulation.clock.stop();
  const nearest = nearestLine > 0 ? `; there is one on line ${formatCount(nearestLine)}` : '';
  if (count === 0)
    throw inputError('usage', `There is no record on line ${formatCount(line)}${nearest}`, { file: trace.name });
  const texts = [...found, ...stream.take()].map((each, nth) =>
    explanationText(count > 1 ? { ...each, among: { nth, count } } : each),
  );
  writeOut(texts.join('\n'));
}
