import * as vscode from 'vscode';
import { isImageDocument } from '../files';

/** The line that the user is on in each file, in a text editor or in the paged viewer. Lines count from 1. */
export class Cursors implements vscode.Disposable {
  private readonly moved = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidMove = this.moved.event;
  private readonly lines = new Map<string, number>();
  private readonly subscriptions: vscode.Disposable[];

  constructor() {
    const follow = (editor: vscode.TextEditor | undefined) =>
      editor && !isImageDocument(editor.document) && this.set(editor.document.uri, editor.selection.active.line + 1);
    vscode.window.visibleTextEditors.forEach(follow);
    this.subscriptions = [
      this.moved,
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => follow(textEditor)),
    ];
  }

  lineIn(uri: vscode.Uri): number {
    return this.lines.get(uri.toString()) ?? 1;
  }

  set(uri: vscode.Uri, line: number): void {
    if (this.lineIn(uri) === line) return;
    this.lines.set(uri.toString(), line);
    this.moved.fire(uri);
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }
}
