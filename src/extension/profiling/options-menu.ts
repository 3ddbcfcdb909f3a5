// The list in which a program gets its arguments, input, environment and the rest.
import { statSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { inputError, messageOf } from '../../base/problem';
import { environmentOf, joinWords, splitWords, withoutRedirection } from '../../language/command-words';
import { isSource } from '../../programs/capture/source-files';
import { withoutIcons, withoutLinks } from '../session/problems';
import { isBuild, labelOf } from './build-task';
import { entryItems } from './launch-entries';
import { wordsOfSetting } from './launch-plan';
import type { ProgramChoice, ProgramOptions } from './program-options';
import { askForExecutable, pathOfProgram } from './program-target';
import type { Programs } from './programs';

/** Undefined if the user backs out. */
type Edit = Thenable<ProgramOptions | undefined>;
type Row = vscode.QuickPickItem & { edit?: () => Edit };

/** `read` throws what is wrong with the text. An empty text takes the option away. */
async function typed(title: string, prompt: string, value: string, read: (text: string) => ProgramOptions) {
  function validateInput(text: string): string | undefined {
    try {
      return void read(text.trim());
    } catch (error) {
      return withoutLinks(messageOf(error));
    }
  }
  const text = await vscode.window.showInputBox({ title, prompt: withoutLinks(prompt), value, validateInput });
  return text === undefined ? undefined : read(text.trim());
}

async function picked(title: string, rows: Row[]): Promise<ProgramOptions | undefined> {
  return (await vscode.window.showQuickPick(rows, { title }))?.edit?.();
}

const setting = (label: string, options: ProgramOptions, description?: string): Row => ({
  label: withoutIcons(label),
  description,
  edit: () => Promise.resolve(options),
});

function startRows({ file, options }: ProgramChoice): Row[] {
  const { entry, input = '', cwd = '' } = options;
  const args = joinWords(options.args ?? (entry ? [] : wordsOfSetting(file, 'arguments')));
  const env = joinWords(Object.entries(options.env ?? {}).map((pair) => pair.join('=')));
  const root = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath ?? path.dirname(file);
  const row = (
    label: string,
    value: string,
    unset: string,
    prompt: string,
    read: (text: string) => ProgramOptions,
  ) => ({
    label,
    description: withoutIcons(value) || (entry ? 'As in the launch configuration' : unset),
    edit: () => typed(label, prompt, value, read),
  });
  function folderAt(text: string): string {
    const folder = path.resolve(root, text);
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw inputError('file', 'There is no such folder');
    return folder;
  }
  return [
    row('Arguments', args, 'None', 'Quotes keep blanks. No shell reads this.', (text) =>
      text || entry ? { args: undefined, ...(text && withoutRedirection(splitWords(text))) } : { args: [] },
    ),
    row('Standard input', input, 'None', 'A file. Its path starts at the folder that the program runs in.', (text) => ({
      input: text || undefined,
    })),
    row('Environment', env, 'No changes', 'NAME=VALUE, with blanks between them.', (text) => ({
      env: environmentOf(splitWords(text)),
    })),
    row('Folder', cwd, path.dirname(file), `The program runs in it. The path starts at ${root}.`, (text) => ({
      cwd: text ? folderAt(text) : undefined,
    })),
  ];
}

function countRow({ only }: ProgramOptions): Row {
  const name = typeof only === 'object' ? only.function : '';
  const askForName = () =>
    typed('Function', 'Hitmap counts while it runs, with all that it calls.', name, (text) => ({
      only: text ? { function: text } : undefined,
    }));
  return {
    label: 'Count',
    description: withoutIcons(name ? `In ${name}` : only ? 'Between marks' : 'The whole run'),
    edit: () =>
      picked('Count', [
        setting('The whole run', { only: undefined }),
        { label: 'In one function…', edit: askForName },
        setting("Between the program's marks", { only: 'marks' }),
      ]),
  };
}

function buildRow({ buildTask, entry }: ProgramOptions): Row {
  const unset = entry ? 'As in the launch configuration' : 'None';
  async function edit(): Promise<ProgramOptions | undefined> {
    const tasks = (await vscode.tasks.fetchTasks()).sort((a, b) => Number(isBuild(b)) - Number(isBuild(a)));
    return picked('The task that builds it before each profile', [
      setting(unset, { buildTask: undefined }, tasks.length === 0 ? 'tasks.json has no tasks' : undefined),
      ...tasks.map(labelOf).map((label) => setting(label, { buildTask: label })),
    ]);
  }
  return { label: 'Build task', description: withoutIcons(buildTask ?? unset), edit };
}

/** What a launch configuration takes the place of. */
export const UNSET = { args: undefined, input: undefined, env: undefined, cwd: undefined, buildTask: undefined };

function entryRows({ entry }: ProgramOptions): Row[] {
  const rows = entryItems().map((item) => setting(item.entry.name, { ...UNSET, entry: item.entry }, item.description));
  const edit = () => picked('Take the options from launch.json', [setting('None', { entry: undefined }), ...rows]);
  const description = withoutIcons(entry?.name ?? 'None');
  return rows.length > 0 || entry ? [{ label: 'Launch configuration', description, edit }] : [];
}

/** Remembers each change. Gives the program if the user then asks to profile it. */
export async function editOptions(first: string, programs: Programs): Promise<string | undefined> {
  for (let file = first; ;) {
    const options = programs.optionsOf(file);
    const start: Row = { label: '$(play) Profile', description: withoutIcons(vscode.workspace.asRelativePath(file)) };
    const other: Row = { label: '$(folder-opened) Another program…' };
    const rows = [
      ...[start, { label: '', kind: vscode.QuickPickItemKind.Separator }],
      ...startRows({ file, options }),
      countRow(options),
      ...(isSource(file) ? [] : [buildRow(options)]),
      ...entryRows(options),
      ...[{ label: '', kind: vscode.QuickPickItemKind.Separator }, other],
    ] as Row[];
    const row = await vscode.window.showQuickPick(rows, { title: `Profile ${path.basename(file)}` });
    if (!row || row === start) return row && file;
    const changes = await row.edit?.();
    if (changes) await programs.remember({ file, options: { ...options, ...changes } });
    const chosen = row === other && (await askForExecutable());
    if (chosen) file = pathOfProgram(chosen);
  }
}
