import * as vscode from 'vscode';
import { headOf } from '../../language/source-lines';
import { functionLens, lineAnnotation, lineMarkdown, matters } from '../../language/source-words';
import { mainKindOf } from '../../report/text/source';
import type { AnnotationStyle } from '../../protocol/viewer';
import { type ProfiledSource, profileOf } from './profiled-source';
import type { Sessions } from '../session/sessions';
import { annotationSetting, isOn, onDidChangeSettings } from '../settings';
import { StyledDecorations } from '../styled-decorations';

/** A line with a smaller share of the misses is not highlighted. */
const HOT_SHARE = 0.05;
const FILES = [{ scheme: 'file' }];

function styleOf(line: ProfiledSource['lines'][number], { isStale, totals }: ProfiledSource): AnnotationStyle {
  const kind = mainKindOf(line);
  return isStale || (kind && line.misses < HOT_SHARE * totals.misses) ? 'quiet' : (kind ?? 'hit');
}

/** A recorded program's misses, on its source: at the ends of lines, above functions, and in a hover. */
export function annotateSources(sessions: Sessions): vscode.Disposable[] {
  const styled = new StyledDecorations();
  const annotated = new WeakSet<vscode.TextEditor>();
  const changed = new vscode.EventEmitter<void>();

  function annotate(editor: vscode.TextEditor): void {
    const { document } = editor;
    const shown = annotationSetting(document.uri);
    const profile = shown === 'off' ? undefined : profileOf(document, sessions);
    if (!profile && !annotated.has(editor)) return;
    annotated.add(editor);
    const decorations = (profile?.lines ?? []).flatMap((line) => {
      if (!profile || !matters(line, profile.totals) || (shown === 'misses' && line.misses === 0)) return [];
      const { end } = document.lineAt(line.at).range;
      const after = { contentText: lineAnnotation(line) + (profile.isStale ? ' · stale' : ''), margin: '0 0 0 2ch' };
      return [{ style: styleOf(line, profile), range: new vscode.Range(end, end), renderOptions: { after } }];
    });
    styled.show(editor, decorations);
  }

  function refresh(): void {
    vscode.window.visibleTextEditors.forEach(annotate);
    changed.fire();
  }

  function provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    const profile = isOn('codeLens', document.uri) ? profileOf(document, sessions) : undefined;
    return (profile?.functions ?? []).flatMap((counts) => {
      const own = profile?.lines.filter((line) => line.function === counts.function) ?? [];
      if (!profile || own.length === 0 || counts.accesses === 0) return [];
      const head = headOf(counts.function, Math.min(...own.map(({ at }) => at)), profile.text);
      const title = functionLens(counts, profile.totals) + (profile.isStale ? ' · stale' : '');
      const command = { title, command: 'hitmap.showPanel', arguments: [profile.session.configUri] };
      return [new vscode.CodeLens(document.lineAt(head).range, command)];
    });
  }

  async function provideHover(
    document: vscode.TextDocument,
    position: vscode.Position,
  ): Promise<vscode.Hover | undefined> {
    const profile = isOn('hover', document.uri) ? profileOf(document, sessions) : undefined;
    const line = profile?.lines.find(({ at, accesses }) => at === position.line && accesses > 0);
    if (!profile || !line) return undefined;
    const culprits = await profile.session.ask('culprits', { file: line.file, line: line.line }).catch(() => []);
    const stale = profile.isStale ? '*Stale: this is from before the last change.*\n\n' : '';
    return new vscode.Hover(
      new vscode.MarkdownString(stale + lineMarkdown(line, profile.totals, culprits)),
      document.lineAt(line.at).range,
    );
  }

  return [
    styled,
    changed,
    sessions.onDidChange(({ status }) => status.kind !== 'running' && refresh()),
    onDidChangeSettings(refresh),
    vscode.workspace.onDidSaveTextDocument(refresh),
    vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach(annotate)),
    vscode.workspace.onDidChangeTextDocument(({ document }) =>
      vscode.window.visibleTextEditors.filter((editor) => editor.document === document).forEach(annotate),
    ),
    vscode.languages.registerCodeLensProvider(FILES, { onDidChangeCodeLenses: changed.event, provideCodeLenses }),
    vscode.languages.registerHoverProvider(FILES, { provideHover }),
  ];
}
