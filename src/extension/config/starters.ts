// What a new config can start from, and the presets' own text.
import * as vscode from 'vscode';
import { PRESET_SCHEME, presetNamed, PRESETS } from '../../config/presets';
import { STARTERS } from '../../config/starters';
import { canDescribeThisMachine, thisMachine } from '../../host/node/this-machine';

export type Starter = vscode.QuickPickItem & { body?: () => string };

const separator = (label: string): vscode.QuickPickItem => ({ label, kind: vscode.QuickPickItemKind.Separator });

function presetStarters(): Starter[] {
  const own = { label: 'This machine', description: 'Its caches, as Linux reports them', body: () => thisMachine() };
  return [
    separator('Presets'),
    ...(canDescribeThisMachine() ? [own] : []),
    ...PRESETS.map(({ name, title }) => ({
      label: name,
      description: title,
      body: () => `# ${title}\n# Ctrl+click the name to see it. Keys added here change it.\nextends: ${name}\n`,
    })),
  ];
}

export function allStarters(): Starter[] {
  const plain = STARTERS.map((starter) => ({ ...starter, body: () => starter.body }));
  return [separator('New config'), ...plain, ...presetStarters()];
}

export function servePresets(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(PRESET_SCHEME, {
    provideTextDocumentContent: (uri) => presetNamed(uri.toString())?.text,
  });
}
