import * as vscode from 'vscode';
import { SETTLING_MS, stampOf, watchFile } from './file-watching';
import { openDocumentOf } from '../files';
import type { Runner } from './runner';
import { isOn } from '../settings';

interface Watched {
  watcher: vscode.Disposable;
  /** Of the content that was last run or saved. */
  stamp: Promise<string>;
  reload?: NodeJS.Timeout;
  saves: number;
}

/** Reruns a session when another program changes one of its files. */
export function runOnFileChange(runner: Runner): vscode.Disposable[] {
  const { sessions } = runner;
  const watched = new Map<string, Watched>();

  async function rerunIfChanged(uri: vscode.Uri, wasReloaded: boolean): Promise<void> {
    const entry = watched.get(uri.toString());
    if (!entry) return;
    const { stamp: before, saves } = entry;
    const wasDirty = openDocumentOf(uri)?.isDirty;
    entry.stamp = stampOf(uri);
    const isChanged = (await entry.stamp) !== (await before) || wasReloaded;
    // A save may have ended during the wait. It has its own run, and a second would hide the change since the last.
    const isUsersOwnEdit = wasDirty || entry.saves !== saves || openDocumentOf(uri)?.isDirty;
    if (!isChanged || isUsersOwnEdit) return;
    for (const session of sessions.all.filter((each) => each.dependsOn(uri))) {
      session.noteChangeOnDisk(uri);
      if (isOn('runOnFileChange', uri)) void runner.rerun(session);
    }
  }

  function watchInputs(): void {
    const inputs = new Map(sessions.all.flatMap((session) => session.inputs).map((uri) => [uri.toString(), uri]));
    for (const [file, { watcher, reload }] of watched) {
      if (inputs.has(file)) continue;
      watcher.dispose();
      clearTimeout(reload);
      watched.delete(file);
    }
    for (const [file, uri] of inputs) {
      if (watched.has(file) || uri.scheme === 'untitled') continue;
      watched.set(file, {
        watcher: watchFile(uri, () => void rerunIfChanged(uri, false)),
        stamp: stampOf(uri),
        saves: 0,
      });
    }
  }

  return [
    sessions.onDidChange(watchInputs),
    // A change that leaves a document clean is VS Code reloading it, or an undo back to what is on disk.
    vscode.workspace.onDidChangeTextDocument(({ document: { uri }, contentChanges }) => {
      const entry = watched.get(uri.toString());
      if (!entry || contentChanges.length === 0) return;
      clearTimeout(entry.reload);
      entry.reload = setTimeout(() => void rerunIfChanged(uri, true), SETTLING_MS);
    }),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      const entry = watched.get(uri.toString());
      if (!entry) return;
      clearTimeout(entry.reload);
      entry.stamp = stampOf(uri);
      entry.saves++;
    }),
    { dispose: () => watched.forEach(({ watcher }) => void watcher.dispose()) },
  ];
}
