import * as vscode from 'vscode';
import { PRESETS } from '../../config/presets';
import { isSame, nameOf } from '../files';
import { ask, browseChoice, configsAround, fileChoice, tracesAround } from '../session/pairing';
import type { Runner } from '../session/runner';
import type { Session } from '../session/session';
import { EARLIER } from './comparing';

export function registerCompare(runner: Runner): vscode.Disposable {
  return vscode.commands.registerCommand('hitmap.compare', async (config: unknown) => {
    const session = (config instanceof vscode.Uri && runner.sessions.forConfig(config)) || runner.activeSession;
    if (!session?.result) return void vscode.window.showInformationMessage('Run a simulation first.');
    const target = await askForTarget(session, session.result.trace);
    if (!target) return;
    await runner.panels.show(session);
    session.compareWith(target);
  });
}

async function askForTarget({ configUri, result }: Session, trace: vscode.Uri): Promise<vscode.Uri | undefined> {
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
