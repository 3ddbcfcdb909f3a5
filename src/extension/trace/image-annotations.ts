import * as vscode from 'vscode';
import { counted, formatCount } from '../../base/words';
import { instructionAnnotation } from '../../language/instruction-words';
import { sumOfCosts } from '../../language/source-costs';
import { lineMarkdown } from '../../language/source-words';
import type { InstructionReport } from '../../report/report';
import { mainKindOf } from '../../report/text/source';
import { disassemble, hexOfWord } from '../../riscv/disassembly';
import { readImage } from '../../riscv/image';
import { linesInView } from './annotations';
import type { Cursors } from './cursors';
import { isImageDocument } from '../files';
import type { Sessions } from '../session/sessions';
import { annotationSetting, isOn, onDidChangeSettings } from '../settings';
import { colorOf, StyledDecorations } from '../styled-decorations';

/** A longer image is not read again at each key. */
const LARGEST_ANNOTATED = 2 * 1024 * 1024;
const DISASSEMBLY_COLUMNS = 22;

interface Word {
  address: string;
  value: number;
  range: vscode.Range;
}

/** Beside each word of a program image: its disassembly and, after a run, its hits and misses. */
export function annotateImages(sessions: Sessions, cursors: Cursors): vscode.Disposable[] {
  const styled = new StyledDecorations();
  const disassembly = vscode.window.createTextEditorDecorationType({});
  const read = new WeakMap<vscode.TextDocument, { version: number; words: Word[] }>();
  const annotated = new WeakSet<vscode.TextEditor>();

  function wordsIn(document: vscode.TextDocument): Word[] {
    const known = read.get(document);
    if (known?.version === document.version) return known.words;
    const text = isImageDocument(document) ? document.getText() : '';
    const { code } = readImage(text.length > LARGEST_ANNOTATED ? '' : text, '');
    const words = code.map(({ address, value, span: { line, column, endColumn } }) => ({
      ...{ address: hexOfWord(address), value },
      range: new vscode.Range(line - 1, column - 1, line - 1, endColumn - 1),
    }));
    read.set(document, { version: document.version, words });
    return words;
  }

  /** What the last run counted for a word, if that is as it was. */
  function runOf({ uri }: vscode.TextDocument) {
    const session = sessions.withResultFor(uri);
    const instructions = session?.result?.summary.report.program?.instructions ?? [];
    const byAddress = new Map(instructions.map((each) => [each.address, each]));
    const countsOf = (word: Word): InstructionReport | undefined =>
      byAddress.get(word.address)?.text === textOf(word) ? byAddress.get(word.address) : undefined;
    return { instructions, countsOf, isStale: session?.isConfigStale === true };
  }

  function annotate(editor: vscode.TextEditor): void {
    const { document } = editor;
    const shown = annotationSetting(document.uri);
    const all = shown === 'off' ? [] : wordsIn(document);
    if (all.length === 0 && !annotated.has(editor)) return;
    annotated.add(editor);
    const lines = new Set(linesInView(editor));
    const words = all.filter(({ range }) => lines.has(range.start.line));
    const { countsOf, isStale } = runOf(document);
    const color = colorOf('quiet');
    editor.setDecorations(
      disassembly,
      words.map((word) => {
        const margin = `0 ${Math.max(0, DISASSEMBLY_COLUMNS - textOf(word).length)}ch 0 2ch`;
        return {
          range: new vscode.Range(word.range.end, word.range.end),
          renderOptions: { before: { contentText: textOf(word), color, margin } },
        };
      }),
    );
    const outcomes = words.flatMap((word) => {
      const counts = countsOf(word);
      if (!counts || (shown === 'misses' && counts.misses + counts.fetchMisses === 0)) return [];
      const after = { contentText: instructionAnnotation(counts) + (isStale ? ' · stale' : ''), margin: '0 1ch' };
      const style = isStale || counts.accesses === 0 ? 'quiet' : (mainKindOf(counts) ?? 'hit');
      return [{ style, range: new vscode.Range(word.range.end, word.range.end), renderOptions: { after } }];
    });
    styled.show(editor, outcomes);
  }

  function provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
    const word = isOn('hover', document.uri) ? wordAt(document, position) : undefined;
    if (!word) return undefined;
    const { instructions, countsOf } = runOf(document);
    const counts = countsOf(word);
    const parts = [`\`${word.address}\` \`${textOf(word)}\``];
    if (counts)
      parts.push(
        `It ran ${counted(counts.fetches, 'time')}, and ${formatCount(counts.fetchMisses)} of its fetches missed.`,
      );
    if (counts && counts.accesses > 0) parts.push(lineMarkdown(counts, sumOfCosts(instructions), []));
    return new vscode.Hover(new vscode.MarkdownString(parts.join('\n\n')), word.range);
  }

  function wordAt(document: vscode.TextDocument, { line, character }: vscode.Position): Word | undefined {
    const onLine = wordsIn(document).filter(({ range }) => range.start.line === line);
    return onLine.findLast(({ range }) => range.start.character <= character) ?? onLine.at(0);
  }

  /** The panel goes to the first time that the word under the cursor ran. */
  function follow({ textEditor: { document, selection } }: vscode.TextEditorSelectionChangeEvent): void {
    const word = wordAt(document, selection.active);
    const counts = word && runOf(document).countsOf(word);
    if (counts) cursors.set(document.uri, counts.firstLine);
  }

  const refresh = () => vscode.window.visibleTextEditors.forEach(annotate);
  refresh();
  return [
    styled,
    disassembly,
    sessions.onDidChange(refresh),
    onDidChangeSettings(refresh),
    vscode.window.onDidChangeVisibleTextEditors(refresh),
    vscode.workspace.onDidChangeTextDocument(refresh),
    vscode.workspace.onDidOpenTextDocument(refresh),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => annotate(textEditor)),
    vscode.window.onDidChangeTextEditorSelection(follow),
    vscode.languages.registerHoverProvider('*', { provideHover }),
  ];
}

const textOf = ({ value, address }: Word) => disassemble(value, Number(address));
