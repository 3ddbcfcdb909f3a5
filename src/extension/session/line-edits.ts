import type * as vscode from 'vscode';
import type { LineMap } from '../../language/line-map';

export function followEdit(map: LineMap, { document, contentChanges }: vscode.TextDocumentChangeEvent): void {
  for (const { range, rangeOffset, text } of contentChanges) {
    const after = document.positionAt(rangeOffset + text.length);
    map.apply({
      startLine: range.start.line,
      startColumn: range.start.character,
      endLine: range.end.line,
      endColumn: range.end.character,
      text,
      isAppended: contentChanges.length === 1 && range.isEmpty && after.isEqual(document.lineAt(after).range.end),
    });
  }
}
