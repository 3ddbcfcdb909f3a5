// Which program a command is about, and where its config and trace go.
import path from 'node:path';
import * as vscode from 'vscode';
import { inputError } from '../../base/problem';
import { PROGRAM_PRESET } from '../../config/presets';
import { isSource } from '../../programs/capture/source-files';
import { writeConfigBeside } from '../config/new-config';
import { exists, folderOf, nameOf, openDocumentOf, uriOfTab } from '../files';
import { knownConfigFor } from '../session/pairing';
import type { Sessions } from '../session/sessions';

const TRACES_FOLDER = '.hitmap';

/** The program that a file is a part of or, if it is not known as one, the file itself. */
export function programAt(uri: vscode.Uri, sessions: Sessions): vscode.Uri | undefined {
  const hasMain = /\bmain\s*\(/.test(openDocumentOf(uri)?.getText() ?? 'main(');
  const session = sessions.forConfig(uri) ?? (isSource(uri.path) && hasMain ? undefined : sessions.forSource(uri));
  if (session?.program) return vscode.Uri.file(session.program.choice.file);
  return isSource(uri.path) || uri.scheme === 'untitled' ? uri : undefined;
}

/** The panel may have the focus, beside the file. */
export function programInView(sessions: Sessions): vscode.Uri | undefined {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const inView = [activeTabGroup, ...all].map(({ activeTab }) => uriOfTab(activeTab));
  return inView.map((uri) => uri && programAt(uri, sessions)).find(Boolean);
}

export async function askForExecutable(): Promise<vscode.Uri | undefined> {
  return (await vscode.window.showOpenDialog({ title: 'Profile an Executable', openLabel: 'Profile' }))?.at(0);
}

export function pathOfProgram(target: vscode.Uri): string {
  if (target.scheme !== 'file') throw inputError('usage', 'Save the file on this machine first');
  return target.fsPath;
}

/** An executable's own folder may be wiped by the next build, or not be the user's. */
export async function traceOfProgram(file: string): Promise<vscode.Uri> {
  const program = vscode.Uri.file(file);
  const traceIn = (folder: vscode.Uri) => vscode.Uri.joinPath(folder, TRACES_FOLDER, `${nameOf(program)}.trace`);
  const beside = traceIn(folderOf(program));
  const workspace = vscode.workspace.getWorkspaceFolder(program) ?? vscode.workspace.workspaceFolders?.at(0);
  return isSource(file) || !workspace || (await exists(beside)) ? beside : traceIn(workspace.uri);
}

/** Writes one if the program has none. */
export async function configOfProgram(file: string, trace: vscode.Uri, sessions: Sessions): Promise<vscode.Uri> {
  const name = path.basename(file);
  const neighbour = vscode.Uri.joinPath(trace, '../..', name);
  const text = `# The caches that ${name.replace(/\s/g, ' ')} is profiled on. Saving this file never runs it.
extends: ${PROGRAM_PRESET}
trace: ${JSON.stringify(`${TRACES_FOLDER}/${nameOf(trace)}`)}
# caches:
#   L1D: { size: 64 KiB, ways: 16 }
`;
  return (await knownConfigFor(trace, sessions, neighbour)) ?? (await writeConfigBeside(neighbour, text)).uri;
}
