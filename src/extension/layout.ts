import * as vscode from 'vscode';
import { tabsOf } from './files';
import { reveal } from './reveal';

interface Layout {
  orientation: 0 | 1;
  groups: { size?: number; groups?: Layout['groups'] }[];
}

const SIDE_BY_SIDE = 0;

/** Adds a group of full height to the right of all others. */
export async function addRightColumn(): Promise<vscode.ViewColumn> {
  const column = vscode.window.tabGroups.all.length + 1;
  const { orientation, groups } = await vscode.commands.executeCommand<Layout>('vscode.getEditorLayout');
  if (orientation !== SIDE_BY_SIDE) await setLayout([{ size: 0.46, groups }, { size: 0.54 }]);
  return column;
}

/** Puts the config above its trace, and returns the group that this leaves to the panel. */
export async function arrange(config: vscode.Uri, trace: vscode.Uri): Promise<vscode.ViewColumn> {
  await setLayout([{ size: 0.46, groups: [{ size: 0.36 }, { size: 0.64 }] }, { size: 0.54 }]);
  // The config goes first: a viewer moves, and a group that it left empty would close.
  await reveal(config, { column: vscode.ViewColumn.One });
  await reveal(trace, { column: vscode.ViewColumn.Two, preserveFocus: true });
  const misplaced = tabsOf(trace).filter((tab) => tab.group.viewColumn !== vscode.ViewColumn.Two && !tab.isDirty);
  await vscode.window.tabGroups.close(misplaced, true);
  return vscode.ViewColumn.Three;
}

async function setLayout(groups: Layout['groups']): Promise<void> {
  await vscode.commands.executeCommand('vscode.setEditorLayout', { orientation: SIDE_BY_SIDE, groups });
}
