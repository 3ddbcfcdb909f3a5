import { inputError } from '../base/problem';
import { formatCount } from '../base/words';
import { readSettingsOf } from '../config/resolve';
import { Explainer } from '../explain/explainer';
import { explanationText } from '../explain/text';
import { formatInstances } from '../report/text';
import { simulationWithHistory } from '../run/watched';
import type { RecordBatch } from '../trace/records';
import { type InputOptions, openInputs } from './inputs';
import { printProblems, withProgress, writeOut } from './terminal';

class Found extends Error {}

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
  const explainer = new Explainer(machinery);

  if (line === undefined) {
    const onBatch = (batch: RecordBatch) =>
      simulation.consume(batch, (from, to) => {
        let text = '';
        for (let index = from; index < to; index++)
          text += `${explanationText(explainer.explain(batch, index).explanation)}\n`;
        writeOut(text);
      });
    writeOut(
      formatInstances(simulation.finish(await trace.records(readSettingsOf(config), { onBatch })), config.machine),
    );
    return printProblems(simulation.warnings);
  }

  let text: string | undefined;
  let lineBefore = 0;
  function onBatch(batch: RecordBatch): void {
    const next = batch.lines.subarray(0, batch.count).findIndex((each) => each >= (line ?? 0));
    const passed = next < 0 ? batch.count : next;
    explainer.pass(batch, 0, passed);
    if (passed > 0) lineBefore = batch.lines[passed - 1];
    if (next >= 0 && batch.lines[next] === line) text = explanationText(explainer.explain(batch, next).explanation);
    else if (next >= 0) lineBefore ||= batch.lines[next];
    if (next >= 0) throw new Found();
  }
  await withProgress((onProgress) => trace.records(readSettingsOf(config), { onBatch, onProgress })).catch(
    (error: unknown) => {
      if (!(error instanceof Found)) throw error;
    },
  );
  const nearest = lineBefore > 0 ? `; there is one on line ${formatCount(lineBefore)}` : '';
  if (text === undefined)
    throw inputError('usage', `There is no record on line ${formatCount(line)}${nearest}`, { file: trace.name });
  writeOut(text);
}
