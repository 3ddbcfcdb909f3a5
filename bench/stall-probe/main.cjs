// Shares the extension host's thread with Hitmap, and so sees every time that it is blocked.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const vscode = require('vscode');

const SCHEDULER_FILE = '/proc/thread-self/schedstat';
const hasSchedulerFile = existsSync(SCHEDULER_FILE);

/** How long this thread has run. Only Linux can tell that from the time that other processes had the CPUs. */
const busyMs = () =>
  hasSchedulerFile ? Number(readFileSync(SCHEDULER_FILE, 'latin1').split(' ')[0]) / 1e6 : performance.now();

exports.activate = () => {
  const [turns, collections, savedAt] = [[], [], []];
  new PerformanceObserver((list) => collections.push(...list.getEntries())).observe({ entryTypes: ['gc'] });
  vscode.workspace.onWillSaveTextDocument(() => savedAt.push(Date.now()));

  let last = { time: performance.now(), busy: busyMs() };
  setInterval(() => {
    const now = { time: performance.now(), busy: busyMs() };
    turns.push({ from: last.time, to: now.time, busy: now.busy - last.busy });
    last = now;
  }, 4);

  const collecting = ({ from, to }) =>
    collections.reduce((sum, { startTime, duration }) => sum + (startTime >= from && startTime < to ? duration : 0), 0);
  vscode.commands.registerCommand('stallProbe.report', () => {
    const long = turns.splice(0).filter(({ from, to }) => to - from > 10);
    const busy = Math.max(0, ...long.map((turn) => turn.busy - collecting(turn)));
    const gap = Math.max(0, ...long.map(({ from, to }) => to - from));
    writeFileSync(
      `${vscode.workspace.workspaceFolders[0].uri.fsPath}/stall`,
      JSON.stringify({ busy, gap, savedAt: savedAt.splice(0) }),
    );
  });
};
