import * as vscode from 'vscode';
import { nameOf, tabOf } from './files';
import { withoutLinks } from './problems';

export interface RevealOptions {
  range?: vscode.Range;
  preserveFocus?: boolean;
  /** A file that it should open next to, if it is not open yet. */
  near?: vscode.Uri;
}

/** Shows a file in the group that already has it, so that it does not cover the panel. */
export async function reveal(uri: vscode.Uri, { range, preserveFocus, near }: RevealOptions = {}): Promise<void> {
  if (range && uri.path.endsWith('.gz')) {
    const message = `That is line ${range.start.line + 1} of ${nameOf(uri)}. Unpack the trace to see it annotated.`;
    void vscode.window.showInformationMessage(withoutLinks(message));
    return;
  }
  const viewColumn = (tabOf(uri) ?? tabOf(near))?.group.viewColumn ?? vscode.ViewColumn.One;
  const options: vscode.TextDocumentShowOptions = { viewColumn, selection: range, preserveFocus, preview: false };
  // Unlike showTextDocument, this also opens files that are too large for extensions to read.
  await vscode.commands.executeCommand('vscode.open', uri, options);
}
