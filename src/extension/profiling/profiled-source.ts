// Which lines of an open file are those of a recorded program.
import { realpathSync, statSync } from 'node:fs';
import * as vscode from 'vscode';
import { inputError } from '../../base/problem';
import { findLines } from '../../language/source-lines';
import { type ProgramTotals, totalsOf } from '../../language/source-words';
import type { SourceReport } from '../../report/report';
import { fileNameOf } from '../../report/text/source';
import { exists, folderOf, isSame, nameOf } from '../files';
import { showFailure } from '../session/problems';
import { revealLine } from '../reveal';
import type { Session } from '../session/session';
import type { Sessions } from '../session/sessions';

export interface ProfiledSource {
  session: Session;
  /** `at` is the line now, from 0. */
  lines: (SourceReport['lines'][number] & { at: number })[];
  functions: SourceReport['functions'];
  totals: ProgramTotals;
  text: string[];
  /** Whether the config or this file has changed. */
  isStale: boolean;
}

const sourceOf = (session: Session) => session.result?.summary.report.source;
const filesOf = (session: Session) => [...new Set(sourceOf(session)?.functions.map(({ file }) => file))];

/** A trace may have come from another machine, with its source beside it or in the folder above. */
function placesOf(file: string, session: Session): vscode.Uri[] {
  const folder = folderOf(session.result?.trace ?? session.configUri);
  return [vscode.Uri.file(file), ...['.', '..'].map((step) => vscode.Uri.joinPath(folder, step, fileNameOf(file)))];
}

export const profiledFilesOf = (session: Session): vscode.Uri[] =>
  filesOf(session).flatMap((file) => placesOf(file, session));

function realPathOf(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    return file;
  }
}

function savedAt(uri: vscode.Uri | undefined): number {
  return (uri?.scheme === 'file' ? statSync(uri.fsPath, { throwIfNoEntry: false })?.mtimeMs : undefined) ?? NaN;
}

function recordedNameOf(uri: vscode.Uri, session: Session): string | undefined {
  const namesakes = filesOf(session).filter((file) => fileNameOf(file) === nameOf(uri));
  const exact = namesakes.find((file) => uri.scheme === 'file' && realPathOf(file) === realPathOf(uri.fsPath));
  return exact ?? namesakes.find((file) => placesOf(file, session).some((place) => isSame(place, uri)));
}

export function profileOf(document: vscode.TextDocument, sessions: Pick<Sessions, 'all'>): ProfiledSource | undefined {
  for (const session of sessions.all) {
    const [source, file] = [sourceOf(session), recordedNameOf(document.uri, session)];
    if (!source || file === undefined) continue;
    const text = document.getText().split(/\r?\n/);
    const recorded = source.lines.filter((line) => line.file === file);
    const places = findLines(recorded, text);
    return {
      session,
      text,
      lines: recorded.flatMap((line, index) => (places[index] === undefined ? [] : [{ ...line, at: places[index] }])),
      functions: source.functions.filter((each) => each.file === file),
      totals: totalsOf(source.functions),
      isStale: session.isConfigStale || document.isDirty || savedAt(document.uri) > savedAt(session.result?.trace),
    };
  }
  return undefined;
}

export async function revealSource(session: Session, { file, line }: { file: string; line: number }): Promise<void> {
  for (const uri of filesOf(session).includes(file) ? placesOf(file, session) : []) {
    if (!(await exists(uri))) continue;
    const profile = profileOf(await vscode.workspace.openTextDocument(uri), { all: [session] });
    const at = profile?.lines.find((each) => each.line === line)?.at ?? line - 1;
    return revealLine(uri, at + 1, { near: session.configUri });
  }
  showFailure(inputError('file', `${file} is not on this machine. Put it beside the trace`));
}
