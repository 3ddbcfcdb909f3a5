import * as vscode from 'vscode';

/** Whether the user's code may be run. If not, it offers to change that. */
export function hasTrust(): boolean {
  if (vscode.workspace.isTrusted) return true;
  void vscode.window
    .showWarningMessage('Profiling runs the program, so it needs a trusted workspace.', 'Manage Trust')
    .then((answer) => answer && vscode.commands.executeCommand('workbench.trust.manage'));
  return false;
}
