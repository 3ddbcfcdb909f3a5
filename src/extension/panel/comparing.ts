import * as vscode from 'vscode';
import { loadConfig } from '../../config/load';
import { PRESETS } from '../../config/presets';
import type { Comparison } from '../../report/comparison';
import { editorConfigHost, isConfig, isSame, nameOf, traceInputOf } from '../files';
import { ask, browseChoice, configsAround, fileChoice, tracesAround } from '../session/pairing';
import type { Runner } from '../session/runner';
import type { Session } from '../session/session';

/** Stands for the config of the run before. */
const EARLIER = vscode.Uri.parse('hitmap-earlier:/the%20run%20before');

export function registerCompare(runner: Runner): vscode.Disposable {
  return vscode.commands.registerCommand('hitmap.compare', async (config: unknown) => {
    const session = (config instanceof vscode.Uri && runner.sessions.forConfig(config)) || runner.activeSession;
    if (!session?.result) return void vscode.window.showInformationMessage('Run a simulation first.');
    const rival = await askForRival(session, session.result.trace);
    if (!rival) return;
    await runner.panels.show(session);
    session.compareWith(rival);
  });
}

async function askForRival({ configUri, result }: Session, trace: vscode.Uri): Promise<vscode.Uri | undefined> {
  const heading = (label: string) => ({
    label,
    kind: vscode.QuickPickItemKind.Separator,
    choose: () => Promise.resolve(undefined),
  });
  const others = (uris: vscode.Uri[]) =>
    uris.filter((uri) => !isSame(uri, configUri) && !isSame(uri, trace)).map(fileChoice);
  const earlier = {
    label: '$(history) The run before',
    description: 'The config before its last change',
    choose: () => Promise.resolve(EARLIER),
  };
  return ask(`Compare ${nameOf(configUri)} on ${nameOf(trace)} with`, [
    ...(result?.earlierConfig ? [earlier] : []),
    ...[heading('Another config'), ...others(await configsAround(configUri))],
    ...[heading('Another trace'), ...others(await tracesAround(trace)), browseChoice(trace)],
    heading('Presets'),
    ...PRESETS.map(({ name, title, file }) => ({
      label: name,
      description: title,
      choose: () => Promise.resolve(vscode.Uri.parse(file)),
    })),
  ]);
}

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
