// The workspace's launch.json, and the variables in it.
import { readFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { decodeText } from '../../base/encoding';
import { inputError } from '../../base/problem';
import { quoted } from '../../base/words';
import { readEnvFile } from '../../language/command-words';
import { type EntryLaunch, isNativeLaunch, type LaunchEntry, readLaunchEntry } from '../../language/launch-entry';
import { withoutIcons } from '../session/problems';
import type { EntryChoice } from './program-options';

interface Input {
  id?: string;
  type?: string;
  description?: string;
  default?: string;
  password?: boolean;
  options?: (string | { value: string })[];
  command?: string;
  args?: unknown;
}

function listIn(folder: vscode.Uri, key: 'configurations' | 'inputs'): unknown[] {
  const launch = vscode.workspace.getConfiguration('launch', folder);
  // A folder's list hides that of a .code-workspace file, but a debugger offers both.
  const { workspaceValue } = launch.inspect(key) ?? {};
  return [launch.get(key), vscode.workspace.workspaceFile && workspaceValue].flat().filter(Boolean);
}

const entriesIn = (folder: vscode.Uri) => listIn(folder, 'configurations').filter(isNativeLaunch);

/** An item for each entry that starts a native program. */
export function entryItems(): (vscode.QuickPickItem & { entry: EntryChoice })[] {
  const activeFile = (vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.at(0))?.document.uri.fsPath;
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders.flatMap((folder) =>
    [...new Set(entriesIn(folder.uri).map(({ name }) => name))].map((name) => ({
      label: withoutIcons(name),
      description: folders.length > 1 ? withoutIcons(folder.name) : undefined,
      entry: { name, folder: folder.uri.toString(), activeFile },
    })),
  );
}

/** With whole paths, and with what its `envFile` sets. */
export async function launchOfEntry(choice: EntryChoice): Promise<EntryLaunch> {
  const folder = vscode.Uri.parse(choice.folder);
  const entry = entriesIn(folder).find(({ name }) => name === choice.name);
  if (!entry)
    throw inputError('launch', `launch.json no longer has ${quoted(choice.name)}. Choose another under Options`);
  // With a program of the user's choice, the entry's own need not be known.
  const wanted = choice.namesProgram ? entry : { ...entry, program: undefined, target: undefined };
  const launch = await readLaunchEntry(wanted, (variable) => valueOf(variable, entry, choice));
  const whole = (file: string | undefined) => file && path.resolve(folder.fsPath, file);
  const envFile = whole(launch.envFile);
  // Debuggers pass over an envFile that is missing.
  const inFile = envFile ? readEnvFile(await readFile(envFile).then(decodeText, () => '')) : {};
  const cwd = whole(launch.cwd ?? '.');
  return { ...launch, program: whole(launch.program), cwd, env: { ...inFile, ...launch.env } };
}

async function valueOf(variable: string, entry: LaunchEntry, choice: EntryChoice): Promise<string | undefined> {
  const folder = vscode.Uri.parse(choice.folder);
  const [kind, name = ''] = variable.split(/:(.*)/s);
  const textOf = (value: unknown) =>
    ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
  if (kind === 'env') return process.env[name] ?? '';
  if (kind === 'config') return textOf(vscode.workspace.getConfiguration(undefined, folder).get(name));
  if (kind === 'command') return textOf(await vscode.commands.executeCommand(name, entry));
  if (kind === 'input')
    return textOf(await answerTo((listIn(folder, 'inputs') as Input[]).find(({ id }) => id === name)));
  const root = name ? vscode.workspace.workspaceFolders?.find((each) => each.name === name)?.uri : folder;
  return root && new Map(Object.entries(pathVariables(root.fsPath, choice.activeFile))).get(kind);
}

function answerTo(input: Input = {}): Thenable<unknown> | undefined {
  const { type, description, password, options = [], command = '' } = input;
  if (type === 'promptString')
    return vscode.window.showInputBox({ title: description, value: input.default, password });
  if (type === 'command') return vscode.commands.executeCommand(command, input.args);
  const values = options.map((option) => (typeof option === 'string' ? option : option.value));
  return type === 'pickString' ? vscode.window.showQuickPick(values, { placeHolder: description }) : undefined;
}

function pathVariables(root: string, file: string | undefined): Record<string, string | undefined> {
  const { dir, base, name, ext } = path.parse(file ?? '');
  return {
    workspaceFolder: root,
    workspaceRoot: root,
    cwd: root,
    workspaceFolderBasename: path.basename(root),
    workspaceRootFolderName: path.basename(root),
    userHome: os.homedir(),
    pathSeparator: path.sep,
    '/': path.sep,
    ...(file !== undefined && {
      file,
      fileWorkspaceFolder: vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath,
      relativeFile: path.relative(root, file),
      relativeFileDirname: path.relative(root, dir) || '.',
      fileBasename: base,
      fileBasenameNoExtension: name,
      fileExtname: ext,
      fileDirname: dir,
      fileDirnameBasename: path.basename(dir),
    }),
  };
}
