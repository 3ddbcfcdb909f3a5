// Shares the extension host's thread with Hitmap, and so sees every time that it is blocked.
const { writeFileSync } = require('node:fs');
const { monitorEventLoopDelay } = require('node:perf_hooks');
const vscode = require('vscode');

exports.activate = () => {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  vscode.commands.registerCommand('stallProbe.report', () => {
    writeFileSync(`${vscode.workspace.workspaceFolders[0].uri.fsPath}/stall`, String(delays.max / 1e6));
    delays.reset();
  });
};
