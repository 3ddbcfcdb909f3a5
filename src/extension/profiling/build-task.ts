import * as vscode from 'vscode';
import { inputError } from '../../base/problem';
import { quoted } from '../../base/words';

/** As `preLaunchTask` names it. */
export const labelOf = ({ source, name }: vscode.Task): string =>
  source === 'Workspace' ? name : `${source}: ${name}`;

export const isBuild = ({ group }: vscode.Task): boolean => group?.id === vscode.TaskGroup.Build.id;

async function taskNamed(label: string, program: vscode.Uri): Promise<vscode.Task> {
  const namesakes = (await vscode.tasks.fetchTasks()).filter((task) =>
    label === '${defaultBuildTask}'
      ? isBuild(task) && task.group?.isDefault
      : [labelOf(task), task.name].includes(label),
  );
  const folder = vscode.workspace.getWorkspaceFolder(program);
  const task =
    namesakes.find(({ scope }) => typeof scope === 'object' && scope.index === folder?.index) ?? namesakes.at(0);
  if (!task) throw inputError('task', `There is no task ${quoted(label)}. Choose another under Options`);
  return task;
}

/** Resolves once the task has ended well. Its problem matcher, if it has one, fills Problems. */
export async function runBuildTask(label: string, program: vscode.Uri, signal: AbortSignal): Promise<void> {
  const task = await taskNamed(label, program);
  if (task.isBackground) throw inputError('task', `The task ${quoted(label)} runs in the background, and never ends`);
  signal.throwIfAborted();
  const isOurs = ({ execution }: vscode.TaskEndEvent) => labelOf(execution.task) === labelOf(task);
  const listeners: vscode.Disposable[] = [];
  // A task that only depends on others has no process, and so no status.
  let status: number | undefined = task.execution ? undefined : 0;
  const ended = new Promise<void>((resolve) => {
    signal.addEventListener('abort', () => resolve());
    listeners.push(
      vscode.tasks.onDidEndTaskProcess((event) => isOurs(event) && (status = event.exitCode)),
      vscode.tasks.onDidEndTask((event) => isOurs(event) && resolve()),
    );
  });
  try {
    // A task whose dependency fails never starts, and VS Code then never answers.
    const execution = await Promise.race([vscode.tasks.executeTask(task), ended]);
    await ended;
    if (signal.aborted) execution?.terminate();
  } finally {
    for (const listener of listeners) listener.dispose();
  }
  signal.throwIfAborted();
  if (status !== 0) throw inputError('task', `The task ${quoted(label)} failed. Its terminal says why`);
}
