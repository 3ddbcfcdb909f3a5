// Shares the extension host's thread with Hitmap, and so sees every time that it is blocked.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const vscode = require('vscode');

const SCHEDULER_FILE = '/proc/thread-self/schedstat';
const hasSchedulerFile = existsSync(SCHEDULER_FILE);

/** How long this thread has run. Only Linux can tell that from the time that other processes had the CPUs. */
const busyMs = () =>
  hasSchedulerFile ? Number(readFileSync(SCHEDULER_FILE, 'latin1').split(' ')[0]) / 1e6 : performance.now();

exports.activate = () => {
  const fresh = () => ({ busy: 0, gap: 0, savedAt: [] });
  let findings = fresh();
  let last = { time: performance.now(), busy: busyMs() };
  setInterval(() => {
    const now = { time: performance.now(), busy: busyMs() };
    findings.busy = Math.max(findings.busy, now.busy - last.busy);
    findings.gap = Math.max(findings.gap, now.time - last.time);
    last = now;
  }, 4);

  vscode.workspace.onWillSaveTextDocument(() => findings.savedAt.push(Date.now()));
  vscode.commands.registerCommand('stallProbe.report', () => {
    writeFileSync(`${vscode.workspace.workspaceFolders[0].uri.fsPath}/stall`, JSON.stringify(findings));
    findings = fresh();
  });
};
