import * as vscode from 'vscode';
import { inputError, problemsOf } from '../../base/problem';
import { quoted } from '../../base/words';
import { checkInputs } from '../../host/node/profile/program';
import type { EntryLaunch } from '../../language/launch-entry';
import { showProblem, withoutLinks, withUri } from '../session/problems';
import type { Runner } from '../session/runner';
import { entryItems, launchOfEntry } from './launch-entries';
import { editOptions, UNSET } from './options-menu';
import type { ProgramChoice } from './program-options';
import {
  askForExecutable,
  configOfProgram,
  traceOfProgram,
  pathOfProgram,
  programAt,
  programInView,
} from './program-target';
import { hasTrust } from './trust';

export const PROFILE = 'hitmap.profile';

/** The commands that run the user's code. So does Run, on a program that one of them has profiled. */
export function registerProfiling(runner: Runner): vscode.Disposable[] {
  const { sessions, panels } = runner;
  const { programs } = sessions;

  async function start(choice: ProgramChoice, entry?: EntryLaunch): Promise<void> {
    const { file, options } = choice;
    // A wrong choice should leave no config behind, but a task may be about to build the file.
    if (!options.entry && options.buildTask === undefined)
      checkInputs({ inputs: [file], cwd: '/', flags: [], args: [] });
    const trace = await traceOfProgram(file);
    await programs.remember(choice, trace.fsPath);
    const config = await configOfProgram(file, trace, sessions);
    const program = programs.forTrace(trace);
    if (program) program.knownEntry = entry;
    await runner.start(config, { trace, runsProgram: true });
  }

  const profileFile = (file: string) => start({ file, options: programs.optionsOf(file) });
  const targetOf = (given: unknown) =>
    given instanceof vscode.Uri ? (programAt(given, sessions) ?? given) : programInView(sessions);

  async function profileThis(given: unknown): Promise<void> {
    const target = targetOf(given);
    if (!target)
      throw inputError('usage', 'Open the C or C++ file that has main, or run "Hitmap: Profile an Executable"');
    await profileFile(pathOfProgram(target));
  }

  async function profileExecutable(given: unknown): Promise<void> {
    const target = given instanceof vscode.Uri ? given : await askForExecutable();
    if (target) await profileFile(pathOfProgram(target));
  }

  async function profileWithOptions(given: unknown): Promise<void> {
    const target = targetOf(given ?? panels.activeSession?.configUri) ?? (await askForExecutable());
    const file = target && (await editOptions(pathOfProgram(target), programs));
    if (file !== undefined) await profileFile(file);
  }

  async function profileEntry(): Promise<void> {
    const items = entryItems();
    if (items.length === 0)
      throw inputError('usage', 'launch.json has no entry that launches a program in GDB or LLDB');
    const item = await vscode.window.showQuickPick(items, { title: 'Profile a Launch Configuration' });
    if (!item) return;
    const entry = { ...item.entry, namesProgram: true };
    const launch = await launchOfEntry(entry);
    const file = launch.program;
    if (file === undefined) {
      const remedy = 'Run "Hitmap: Profile With Options" on its executable, and choose this entry there';
      throw inputError('launch', `${quoted(entry.name)} names no program. ${remedy}`);
    }
    await start({ file, options: { ...programs.optionsOf(file), ...UNSET, entry } }, launch);
  }

  async function timeNatively(config: unknown): Promise<void> {
    const session = (config instanceof vscode.Uri && sessions.forConfig(config)) || runner.activeSession;
    const program = session?.result?.profile && session.program;
    if (!session || !program) throw inputError('usage', 'Profile a program first');
    if (session.status.kind === 'running') throw inputError('usage', 'The profile under way would disturb the time');
    if (program.changedFile) throw inputError('usage', 'The program has changed since its profile. Profile it first');
    const title = withoutLinks(`Timing ${program.name}`);
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    await vscode.window.withProgress(options, async (progress, token) => {
      const cancelling = new AbortController();
      token.onCancellationRequested(() => cancelling.abort());
      const timed = await program
        .timeNatively({ signal: cancelling.signal, onStage: (message) => progress.report({ message }) })
        .catch((error: unknown) => (cancelling.signal.aborted ? undefined : Promise.reject(error as Error)));
      if (timed) session.showProfile(timed);
      if (timed) await panels.show(session);
    });
  }

  const commands: Record<string, (given: unknown) => Promise<void>> = {
    [PROFILE]: profileThis,
    'hitmap.profileBinary': profileExecutable,
    'hitmap.profileWith': profileWithOptions,
    'hitmap.profileLaunch': profileEntry,
    'hitmap.timeNatively': timeNatively,
  };
  return Object.entries(commands).map(([name, action]) =>
    vscode.commands.registerCommand(name, async (given: unknown) => {
      if (hasTrust()) await action(given).catch((error: unknown) => showProblem(withUri(problemsOf(error)[0])));
    }),
  );
}
