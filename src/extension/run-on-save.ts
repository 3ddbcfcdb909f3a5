import * as vscode from 'vscode';
import { isConfig, TRACE_LANGUAGE } from './files';
import { knownConfigFor, traceNamedBy } from './pairing';
import type { Runner } from './runner';
import { isOn } from './settings';

export function runOnSave(runner: Runner): vscode.Disposable {
  const { sessions } = runner;
  return vscode.workspace.onDidSaveTextDocument(async ({ uri, languageId }) => {
    if (!isOn('runOnSave', uri)) return;
    const affected = sessions.all.filter((session) => session.dependsOn(uri));
    if (affected.length > 0) {
      await Promise.all(affected.map((session) => runner.rerun(session)));
    } else if (isConfig(uri)) {
      const named = await traceNamedBy(uri);
      if (named || (named !== null && sessions.choiceFor(uri))) await runner.start(uri);
    } else if (languageId === TRACE_LANGUAGE) {
      const config = await knownConfigFor(uri, sessions);
      if (config) await runner.start(config, uri);
    }
  });
}
