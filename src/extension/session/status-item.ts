import * as vscode from 'vscode';
import { formatPercent, ratio } from '../../base/words';
import { totalsOf } from '../../language/source-costs';
import { briefly } from '../../language/source-labels';
import { nameOf } from '../files';
import type { Runner } from './runner';
import type { Session } from './session';
import { isOn, onDidChangeSettings } from '../settings';

function textOf({ status, report, result }: Session): string {
  if (status.kind === 'running')
    return `$(loading~spin) Hitmap${status.progress === undefined ? '' : ` ${Math.floor(status.progress * 100)}%`}`;
  if (status.kind === 'failed') return '$(error) Hitmap';
  if (!report) return '$(graph) Hitmap';
  const { hits, misses } = report.trace;
  // Nearly all of a program's records are fetches that hit.
  const figure = result?.profile
    ? `${briefly(totalsOf(report).cyclesLost)} cycles lost`
    : `${formatPercent(ratio(hits, hits + misses))} hits`;
  return `$(graph) ${figure}${status.kind === 'outdated' ? ' (stale)' : ''}`;
}

/** The hit rate of the active run. A click shows its panel. */
export function showStatusItem(runner: Runner): vscode.Disposable[] {
  const item = vscode.window.createStatusBarItem('hitmap.run', vscode.StatusBarAlignment.Left);
  item.name = 'Hitmap run';
  item.command = 'hitmap.showPanel';

  function refresh(): void {
    const session = runner.activeSession;
    void vscode.commands.executeCommand('setContext', 'hitmap.hasResult', session?.result !== undefined);
    if (session?.result?.previous) void vscode.commands.executeCommand('setContext', 'hitmap.hasRerun', true);
    if (!session || !isOn('statusBar')) return item.hide();
    item.text = textOf(session);
    item.tooltip = `Show the panel of ${nameOf(session.configUri)}`;
    item.show();
  }

  return [
    item,
    runner.sessions.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    onDidChangeSettings(refresh),
  ];
}
