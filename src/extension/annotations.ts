import * as vscode from 'vscode';
import { MISS_KINDS } from '../engine/result';
import { annotationOf } from '../language/annotation';
import type { LineView } from '../run/views';
import { formatNamed } from '../trace/formats';
import { isSame } from './files';
import type { Session, SessionResult } from './session';
import type { Sessions } from './sessions';

/** Annotated beyond what is visible, so that scrolling a little shows no gap. */
const MARGIN_LINES = 60;
/** Annotations line up after the longest line in view, unless that is longer than this. */
const WIDEST_ALIGNED = 36;

const STYLES = ['hit', ...MISS_KINDS, 'quiet'] as const;
type Style = (typeof STYLES)[number];

function createType(style: Style): vscode.TextEditorDecorationType {
  const isMiss = style !== 'hit' && style !== 'quiet';
  const color = new vscode.ThemeColor(style === 'quiet' ? 'editorCodeLens.foreground' : `hitmap.${style}`);
  return vscode.window.createTextEditorDecorationType({
    after: { color, fontStyle: style === 'quiet' ? 'italic' : undefined },
    ...(isMiss && { isWholeLine: true, backgroundColor: new vscode.ThemeColor(`hitmap.${style}Background`) }),
  });
}

/** Writes each record's outcome at the end of its line, for the lines in view. */
export class Annotations implements vscode.Disposable {
  private readonly types = new Map(STYLES.map((style) => [style, createType(style)]));
  private readonly turns = new WeakMap<vscode.TextEditor, number>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly sessions: Sessions) {
    const refreshAll = () => vscode.window.visibleTextEditors.forEach((editor) => void this.refresh(editor));
    this.subscriptions = [
      ...this.types.values(),
      sessions.onDidChange(refreshAll),
      vscode.window.onDidChangeVisibleTextEditors(refreshAll),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => this.refresh(textEditor)),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async refresh(editor: vscode.TextEditor): Promise<void> {
    const session = this.sessions.all.find(({ result }) => isSame(result?.trace, editor.document.uri));
    const lastTurn = this.turns.get(editor);
    if (!session && lastTurn === undefined) return;
    const turn = (lastTurn ?? 0) + 1;
    this.turns.set(editor, turn);

    const decorations = session?.result ? await decorationsFor(editor, session, session.result).catch(() => []) : [];
    if (this.turns.get(editor) !== turn) return;
    for (const [style, type] of this.types) {
      editor.setDecorations(
        type,
        decorations.filter((decoration) => decoration.style === style),
      );
    }
  }
}

function linesInView({ visibleRanges, document }: vscode.TextEditor): number[] {
  const lines = visibleRanges.flatMap(({ start, end }) => {
    const first = Math.max(0, start.line - MARGIN_LINES);
    return Array.from(
      { length: Math.min(document.lineCount, end.line + MARGIN_LINES) - first },
      (_, index) => first + index,
    );
  });
  return [...new Set(lines)];
}

async function decorationsFor(editor: vscode.TextEditor, session: Session, { edits, summary }: SessionResult) {
  const format = formatNamed(summary.report.trace.format);
  if (!format) return [];
  const lines = linesInView(editor).map((line) => editor.document.lineAt(line));
  const views = await session.ask('lineViews', {
    lines: lines.map(({ lineNumber }) => (edits.originalOf(lineNumber) ?? -1) + 1),
  });
  const records = lines.flatMap((line, index) => (views[index] ? [{ line, view: views[index] }] : []));

  const tabSize = Number(editor.options.tabSize);
  const widths = records.map(({ line }) => widthOf(line.text, tabSize));
  const column = Math.max(0, ...widths.filter((width) => width <= WIDEST_ALIGNED));
  return records.map(({ line, view }, index) => {
    const isStale = session.isConfigStale || line.lineNumber >= edits.firstEditedLine;
    const contentText = annotationOf(view, line.text, format, summary.machine) + (isStale ? ' · stale' : '');
    const margin = `0 0 0 ${Math.max(0, column - widths[index]) + 2}ch`;
    const range = new vscode.Range(line.range.end, line.range.end);
    return { range, style: isStale ? 'quiet' : styleOf(view), renderOptions: { after: { contentText, margin } } };
  });
}

function styleOf({ outcome, isWarmup }: LineView): Style {
  return (!isWarmup && STYLES.find((style) => style === outcome)) || 'quiet';
}

function widthOf(text: string, tabSize: number): number {
  return text
    .split('\t')
    .reduce((width, part, index) => (index > 0 ? width + tabSize - (width % tabSize) : 0) + part.length, 0);
}
