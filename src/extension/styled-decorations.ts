import * as vscode from 'vscode';
import { MISS_KINDS } from '../engine/result';
import type { AnnotationStyle } from '../protocol/viewer';

const STYLES: AnnotationStyle[] = ['hit', ...MISS_KINDS, 'quiet'];

export const colorOf = (style: AnnotationStyle): vscode.ThemeColor =>
  new vscode.ThemeColor(style === 'quiet' ? 'editorCodeLens.foreground' : `hitmap.${style}`);

function createType(style: AnnotationStyle): vscode.TextEditorDecorationType {
  const isMiss = style !== 'hit' && style !== 'quiet';
  return vscode.window.createTextEditorDecorationType({
    after: { color: colorOf(style), fontStyle: style === 'quiet' ? 'italic' : undefined },
    ...(isMiss && { isWholeLine: true, backgroundColor: new vscode.ThemeColor(`hitmap.${style}Background`) }),
  });
}

/** Annotations in the colours of their outcomes. */
export class StyledDecorations implements vscode.Disposable {
  private readonly types = new Map(STYLES.map((style) => [style, createType(style)]));

  /** Replaces all that it has put in this editor. */
  show(editor: vscode.TextEditor, decorations: (vscode.DecorationOptions & { style: string })[]): void {
    for (const [style, type] of this.types)
      editor.setDecorations(
        type,
        decorations.filter((each) => each.style === style),
      );
  }

  dispose(): void {
    for (const type of this.types.values()) type.dispose();
  }
}
