import * as vscode from 'vscode';

export type Switch = 'runOnSave';

export function isOn(name: Switch, scope?: vscode.Uri): boolean {
  return vscode.workspace.getConfiguration('hitmap', scope).get(name, true);
}
