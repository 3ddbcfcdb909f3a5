import * as vscode from 'vscode';
import { folderOf, isSame } from '../files';

/** A program that is still writing a file changes it more often than this. */
export const SETTLING_MS = 400;

/** Calls back once a file has changed on disk and then been left alone for a moment. */
export function watchFile(uri: vscode.Uri, onSettled: () => void): vscode.Disposable {
  // A name may contain glob characters, so watch its folder.
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folderOf(uri), '*'));
  let timer: NodeJS.Timeout | undefined;
  const onEvent = (changed: vscode.Uri) => {
    if (!isSame(changed, uri)) return;
    clearTimeout(timer);
    timer = setTimeout(onSettled, SETTLING_MS);
  };
  return vscode.Disposable.from(
    watcher,
    watcher.onDidChange(onEvent),
    watcher.onDidCreate(onEvent),
    watcher.onDidDelete(onEvent),
    { dispose: () => clearTimeout(timer) },
  );
}

/** Differs whenever a file's content on disk does. */
export async function stampOf(uri: vscode.Uri): Promise<string> {
  return vscode.workspace.fs.stat(uri).then(
    ({ mtime, size }) => `${mtime} ${size}`,
    () => 'missing',
  );
}
