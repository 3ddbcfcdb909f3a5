import * as vscode from 'vscode';
import { loadConfig } from '../../config/load';
import { PRESETS } from '../../config/presets';
import type { Comparison } from '../../report/comparison';
import { editorConfigHost, isConfig, isSame, nameOf, traceInputOf } from '../files';
import type { Session } from '../session/session';

/** Stands for the config of the run before. */
export const EARLIER = vscode.Uri.parse('hitmap-earlier:/the%20run%20before');

export const isRivalTrace = (rival: vscode.Uri): boolean => rival !== EARLIER && !isConfig(rival);

export async function comparisonOf({ rival, result, configUri, ask: askWorker }: Session): Promise<Comparison | null> {
  if (!rival || !result) return null;
  const shortName = (uri: vscode.Uri) => nameOf(uri).replace(/\.hitmap\.\w+$/, '');
  if (isRivalTrace(rival))
    return askWorker('compare', { names: [nameOf(result.trace), nameOf(rival)], trace: await traceInputOf(rival) });
  if (rival === EARLIER)
    return askWorker('compare', { names: ['before', 'now'], comesFirst: true, config: result.earlierConfig });
  const preset = PRESETS.find(({ file }) => isSame(vscode.Uri.parse(file), rival));
  const { config } = await loadConfig(preset?.file ?? rival.toString(), editorConfigHost);
  const traceFormat = config.traceFormat ?? result.config.traceFormat;
  return askWorker('compare', { names: [shortName(configUri), shortName(rival)], config: { ...config, traceFormat } });
}
